//! The faults that tests inject while saves are running.

use std::time::Duration;

use fastrand::Rng;
use tokio::time::sleep;

use super::ledger::{Findings, Ledger};
use super::rig::{Rig, SHORT_LEASE_SECS};
use super::site::CountingSite;
use crate::installation::Deployment;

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
    pub fn all_for(deployment: Deployment) -> &'static [Self] {
        use Fault::*;
        match deployment {
            Deployment::Single => &[KillServer, FreezeServer, FillDisk],
            Deployment::Split => &[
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

    async fn inject(self, rig: &mut Rig, outage: Duration) {
        match self {
            Self::KillServer => rig.kill_server().await,
            Self::KillWorker => rig.kill_worker().await,
            Self::DeleteQueues => rig.installation.queues().delete().await,
            Self::FreezeServer => with_outage(outage, || rig.server.signal("STOP"), || rig.server.signal("CONT")).await,
            Self::FreezeWorker => {
                with_outage(outage, || rig.workers[0].signal("STOP"), || rig.workers[0].signal("CONT")).await;
            }
            Self::FillDisk => with_outage(outage, || rig.fill_disk(), || rig.free_disk()).await,
            Self::CutBroker => with_outage(outage, || rig.broker().cut(), || rig.broker().restore()).await,
            Self::StallBroker => with_outage(outage, || rig.broker().stall(), || rig.broker().restore()).await,
            Self::CutDatabase => with_outage(outage, || rig.database().cut(), || rig.database().restore()).await,
            Self::StallDatabase => with_outage(outage, || rig.database().stall(), || rig.database().restore()).await,
        }
    }
}

async fn with_outage(outage: Duration, begin: impl FnOnce(), end: impl FnOnce()) {
    begin();
    sleep(outage).await;
    end();
}

/// Runs one round of saves for each fault, which is injected at a random moment. Returns the problems found afterwards.
pub async fn save_during_faults(deployment: Deployment, faults: &[Fault], saves: usize, rng: &mut Rng) -> Findings {
    let (site, ledger) = (CountingSite::serve().await, Ledger::default());
    let mut rig = Rig::start(deployment, 2, SHORT_LEASE_SECS).await;
    let address = rig.address.subscribe();
    for (round, fault) in faults.iter().enumerate() {
        let (start, end) = (ledger.len(), saves * (round + 1) / faults.len());
        let moment = rng.usize(start..=end);
        // Most outages are short, but some last longer than a lease.
        let outage = Duration::from_secs(SHORT_LEASE_SECS.into()).mul_f64(0.05 + 1.2 * rng.f64().powi(4));
        let inject = async {
            while ledger.len() < moment {
                sleep(Duration::from_millis(1)).await;
            }
            println!("after {} saves: {fault:?}", ledger.len());
            fault.inject(&mut rig, outage).await;
        };
        tokio::join!(ledger.save(end - start, &site, &address), inject);
    }
    let findings = ledger.audit(&rig.client()).await;
    rig.installation.database.assert_intact().await;
    findings
}
