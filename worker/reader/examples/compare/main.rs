//! The CPU that reading a page takes, beside a bare parse and beside other extractors: `compare FOLDER`.
//!
//! The Python peers run under `$PYTHON`, which needs `requirements.txt` from this folder.

use std::error::Error;
use std::hint::black_box;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use cpu_time::ProcessTime;
use dom_smoothie::Readability;

const ROUNDS: usize = 5;

type Contender = (&'static str, fn(&str));

const CONTENDERS: [Contender; 3] = [
    ("bare scraper parse", |page| drop(black_box(scraper::Html::parse_document(page)))),
    ("gistmark", |page| drop(black_box(gistmark_reader::read_html(page, "https://a.example/".parse().ok().as_ref())))),
    ("dom_smoothie", |page| drop(black_box(Readability::new(page, None, None).and_then(|mut page| page.parse())))),
];

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args().nth(1).ok_or("usage: compare FOLDER")?;
    let mut paths = std::fs::read_dir(&folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "html"));
    if paths.is_empty() {
        return Err(format!("{folder} has no .html files").into());
    }
    let seconds = rust_seconds(&paths.iter().map(std::fs::read).collect::<Result<Vec<_>, _>>()?);
    let report = |name: &str, spent: f64| {
        println!("{name:20} {:8.2} ms a page {:6.1} parses", spent * 1000.0 / paths.len() as f64, spent / seconds[0]);
    };
    CONTENDERS.iter().zip(seconds).for_each(|((name, _), spent)| report(name, spent));
    for peer in ["trafilatura", "sumy"] {
        report(peer, python_seconds(peer, &paths)?);
    }
    Ok(())
}

/// The best round of each. They take turns, so that a busy spell on the machine falls on all alike.
fn rust_seconds(pages: &[Vec<u8>]) -> [f64; 3] {
    let mut best = [f64::INFINITY; 3];
    for _ in 0..ROUNDS {
        for ((_, read), best) in CONTENDERS.iter().zip(&mut best) {
            let start = ProcessTime::now();
            for page in pages {
                str::from_utf8(page).map_or_else(|_| read(&String::from_utf8_lossy(page)), read);
            }
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}

fn python_seconds(peer: &str, paths: &[PathBuf]) -> Result<f64, Box<dyn Error>> {
    let mut python = Command::new(std::env::var_os("PYTHON").unwrap_or_else(|| "python3".into()));
    python.args([concat!(env!("CARGO_MANIFEST_DIR"), "/examples/compare/peers.py"), peer]).args(paths);
    let output = python.stderr(Stdio::inherit()).output()?;
    Ok(String::from_utf8(output.stdout)?.trim().parse().map_err(|_| format!("{peer} could not be run"))?)
}
