use std::io::{self, Read, Seek, SeekFrom};

use super::*;

/// A file that returns a few bytes at a time, and fails after a given number of reads.
struct Trickle {
    file: Cursor<String>,
    reads_left: usize,
}

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reads_left = self.reads_left.checked_sub(1).ok_or_else(|| io::Error::other("the disk is gone"))?;
        (&mut self.file).take(3).read(buffer)
    }
}

impl Seek for Trickle {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}

fn trickle(format: ExportFormat, library: &[Entry], reads_left: usize) -> Result<Vec<Entry>, ReadError> {
    let mut found = Vec::new();
    read(Trickle { file: Cursor::new(export(format, library)), reads_left }, |row| {
        found.push(row.unwrap());
        ControlFlow::Continue(())
    })?;
    Ok(found)
}

#[test]
fn nothing_is_lost_where_a_buffer_ends() {
    let library = vec![Entry { note: "茶 \"and\"\r\n<tea> \\".into(), ..tides() }; 3];
    for format in ExportFormat::ALL {
        assert_eq!(trickle(format, &library, usize::MAX).unwrap(), library);
    }
}

#[test]
fn a_failing_disk_is_an_error_and_not_a_short_file() {
    for format in ExportFormat::ALL {
        for reads in (0..500).step_by(7) {
            match trickle(format, &[tides()], reads) {
                Ok(found) => assert_eq!(found, [tides()]),
                Err(error) => assert!(error.to_string().contains("the disk is gone"), "{error}"),
            }
        }
    }
}

#[test]
fn the_caller_can_stop() {
    for format in ExportFormat::ALL {
        let mut calls = 0;
        let stop_at_once = |_| {
            calls += 1;
            ControlFlow::Break(())
        };
        read(Cursor::new(export(format, &[tides(), tides()])), stop_at_once).unwrap();
        assert_eq!(calls, 1);
    }
}

#[test]
fn twenty_thousand_links_with_icons() {
    let icon = "A".repeat(1024);
    let link = |n| format!("<DT><A HREF=\"https://a.example/{n}\" ICON=\"data:image/png;base64,{icon}\">{n}</A>\n");
    let found = entries((0..20_000).map(link).collect::<String>());
    assert_eq!((found.len(), found[19_999].url.as_str()), (20_000, "https://a.example/19999"));
}

#[test]
fn a_row_over_the_limit_is_skipped() {
    let note = "n".repeat(33 << 20);
    for format in ExportFormat::ALL {
        let file = export(format, &[noted_tides(), tides()]).replace("for Tuesday", &note);
        assert_rows(file, &["https://a.example/tides"], &[("", "longer than 32 MiB")]);
    }
}
