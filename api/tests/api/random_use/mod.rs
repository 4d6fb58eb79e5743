//! Two accounts use the service in random order, while results arrive late, twice or as failures.
//!
//! Everything that a user types or sends is a unique word. After each step, no word is gone unless that step was the
//! user's way of removing it, and nothing of the other account has changed.

mod snapshot;
mod steps;

use gistmark_testkit::{Engine, on_both_databases};

use crate::support::{TestApi, samples};
use snapshot::Snapshot;
use steps::{Run, step};

on_both_databases!(nothing_is_lost_and_accounts_stay_apart);

const STEPS: usize = 150;

async fn nothing_is_lost_and_accounts_stay_apart(engine: Engine) {
    let runs = std::env::var("RANDOM_USE_RUNS").map_or(4, |runs| runs.parse().unwrap());
    for steps in samples(proptest::collection::vec(step(), STEPS), runs) {
        let app = TestApi::start(engine).await;
        let mut run = Run::start(&app).await;
        let mut before = [Snapshot::take(&app, 0).await, Snapshot::take(&app, 1).await];
        for step in steps {
            let effect = run.take(&step, &before).await;
            let after = [Snapshot::take(&app, 0).await, Snapshot::take(&app, 1).await];

            let (actor, history) = (effect.account, run.history.join("\n"));
            assert_eq!(after[1 - actor], before[1 - actor], "the other account changed:\n{history}");
            let (had, has) = (before[actor].words(), after[actor].words());
            let expected = had.iter().filter(|word| !effect.may_remove.contains(*word)).chain(&effect.adds);
            let lost: Vec<_> = expected.filter(|word| !has.contains(*word)).collect();
            assert!(lost.is_empty(), "{lost:?} lost:\n{history}\n{:#?}\n{:#?}", before[actor], after[actor]);
            after[actor].check_against(&before[actor], &effect, &run.clients[actor], &history).await;
            before = after;
        }
    }
}
