//! Every kind of fault in one run. `scripts/soak` runs this at a larger size.

use std::time::Instant;

use fastrand::Rng;

use super::fault::{Fault, save_through};
use crate::installation::{Form, in_both_forms};

in_both_forms!(nothing_is_lost);

async fn nothing_is_lost(form: Form) {
    let size = |name, usual| std::env::var(name).map_or(usual, |text| text.parse().expect(name));
    let (saves, count, seed) = (size("SOAK_SAVES", 360), size("SOAK_FAULTS", 9), size("SOAK_SEED", 1));
    let (mut rng, started) = (Rng::with_seed(seed as u64), Instant::now());
    let mut faults: Vec<Fault> = Fault::all_of(form).iter().copied().cycle().take(count).collect();
    rng.shuffle(&mut faults);

    let findings = save_through(form, &faults, saves, &mut rng).await;

    println!("{form:?}: {saves} saves under {count} faults, seed {seed}, in {:.0?}", started.elapsed());
    for kind in ["lost", "doubled", "under another id", "without its summary"] {
        println!("  {kind}: {}", findings.get(kind).map_or(0, Vec::len));
    }
    assert!(findings.is_empty(), "{findings:#?}");
}
