//! The things that break while saves go on, and are then mended.

use std::time::Duration;

use fastrand::Rng;
use tokio::time::sleep;

use super::ledger::{Findings, Ledger};
use super::pages::Pages;
use super::rig::{Rig, SHORT_LEASE_SECS};
use crate::installation::Form;

#[derive(Debug, Clone, Copy)]
pub enum Fault {
    KillServer,
    KillWorker,
    FreezeServer,
    FreezeWorker,
    FillDisk,
    CutBroker,
    StallBroker,
    DeleteQueues,
    CutDatabase,
    StallDatabase,
}

impl Fault {
    pub fn all_of(form: Form) -> &'static [Self] {
        use Fault::*;
        match form {
            Form::Single => &[KillServer, FreezeServer, FillDisk],
            Form::Split => &[
                KillServer,
                KillWorker,
                FreezeServer,
                FreezeWorker,
                CutBroker,
                StallBroker,
                DeleteQueues,
                CutDatabase,
                StallDatabase,
            ],
        }
    }

    async fn strike(self, rig: &mut Rig, outage: Duration) {
        match self {
            Self::KillServer => rig.kill_server().await,
            Self::KillWorker => rig.kill_worker().await,
            Self::DeleteQueues => rig.installation.queues().delete().await,
            Self::FreezeServer => lasting(outage, || rig.server.signal("STOP"), || rig.server.signal("CONT")).await,
            Self::FreezeWorker => {
                lasting(outage, || rig.workers[0].signal("STOP"), || rig.workers[0].signal("CONT")).await;
            }
            Self::FillDisk => lasting(outage, || rig.fill_disk(), || rig.free_disk()).await,
            Self::CutBroker => lasting(outage, || rig.broker().cut(), || rig.broker().restore()).await,
            Self::StallBroker => lasting(outage, || rig.broker().stall(), || rig.broker().restore()).await,
            Self::CutDatabase => lasting(outage, || rig.database().cut(), || rig.database().restore()).await,
            Self::StallDatabase => lasting(outage, || rig.database().stall(), || rig.database().restore()).await,
        }
    }
}

async fn lasting(outage: Duration, begin: impl FnOnce(), end: impl FnOnce()) {
    begin();
    sleep(outage).await;
    end();
}

/// Saves in rounds, with one of `faults` at a seeded moment in each, and gives what is amiss at the end.
pub async fn save_through(form: Form, faults: &[Fault], saves: usize, rng: &mut Rng) -> Findings {
    let (pages, ledger) = (Pages::serve().await, Ledger::default());
    let mut rig = Rig::start(form, 2, SHORT_LEASE_SECS).await;
    let address = rig.address.subscribe();
    for (round, fault) in faults.iter().enumerate() {
        let (start, end) = (ledger.len(), saves * (round + 1) / faults.len());
        let moment = rng.usize(start..=end);
        // Mostly short, now and then longer than a lease.
        let outage = Duration::from_secs(SHORT_LEASE_SECS.into()).mul_f64(0.05 + 1.2 * rng.f64().powi(4));
        let strike = async {
            while ledger.len() < moment {
                sleep(Duration::from_millis(1)).await;
            }
            println!("after {} saves: {fault:?}", ledger.len());
            fault.strike(&mut rig, outage).await;
        };
        tokio::join!(ledger.save(end - start, &pages, &address), strike);
    }
    let findings = ledger.audit(&rig.client()).await;
    rig.installation.database.assert_intact().await;
    findings
}
