//! Injects every kind of fault in one run. `scripts/soak` runs this at a larger size.

use std::time::Instant;

use fastrand::Rng;

use super::fault::{Fault, save_during_faults};
use crate::installation::{Deployment, in_both_deployments};

in_both_deployments!(nothing_is_lost);

async fn nothing_is_lost(deployment: Deployment) {
    let size = |name, default| std::env::var(name).map_or(default, |text| text.parse().expect(name));
    let (saves, count, seed) = (size("SOAK_SAVES", 360), size("SOAK_FAULTS", 9), size("SOAK_SEED", 1));
    let (mut rng, started) = (Rng::with_seed(seed as u64), Instant::now());
    let mut faults: Vec<Fault> = Fault::all_for(deployment).iter().copied().cycle().take(count).collect();
    rng.shuffle(&mut faults);

    let findings = save_during_faults(deployment, &faults, saves, &mut rng).await;

    println!("{deployment:?}: {saves} saves under {count} faults, seed {seed}, in {:.0?}", started.elapsed());
    for kind in ["lost", "duplicated", "wrong id", "without its summary"] {
        println!("  {kind}: {}", findings.get(kind).map_or(0, Vec::len));
    }
    assert!(findings.is_empty(), "{findings:#?}");
}
