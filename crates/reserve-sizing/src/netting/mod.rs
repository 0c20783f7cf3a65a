//! Imbalance netting between zones.

mod flow;

use rayon::prelude::*;
use vre_core::check;

use crate::{JointSample, Result};
use flow::Network;

/// The work for a case grows with the fourth power of the zones, or faster.
const ZONE_LIMIT: f64 = 100.0;

/// Free transfer capacity, through which surpluses cancel other zones' deficits
/// before any reserve is used. Pesonen (2024, chapter 6) leaves this for later.
///
/// In each case as much is netted as the links allow, also through third
/// zones, without losses. Zones that compete for it are relieved of equal
/// shares of their imbalances, as far as the links allow, so the order of zones
/// and links does not matter. No imbalance grows or changes sign.
///
/// ```
/// use reserve_sizing::{JointSample, Netting, Reliability};
///
/// let zones = JointSample::new(vec![vec![500.0, -400.0], vec![-300.0, 350.0]])?;
/// let netting = Netting::new().with_link(0, 1, 200.0)?.with_link(1, 0, 1_000.0)?;
/// let left = netting.net(&zones)?;
/// assert_eq!(left.errors_mw(), [[300.0, -50.0], [-100.0, 0.0]]);
/// assert_eq!(left.separate_needs(Reliability::new(0.97)?)?[0].up_mw, 50.0);
/// # Ok::<(), reserve_sizing::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Netting {
    links: Vec<Link>,
}

#[derive(Clone, Debug, PartialEq)]
struct Link {
    from: usize,
    to: usize,
    free: Free,
}

#[derive(Clone, Debug, PartialEq)]
enum Free {
    Always(f64),
    ByCase(Vec<f64>),
}

impl Netting {
    /// Zones without links.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds capacity that the market has left free, in one direction only.
    /// Zones are counted from 0, and parallel links add up.
    ///
    /// # Errors
    ///
    /// If the zones are the same, or the capacity is negative or not finite.
    pub fn with_link(self, from: usize, to: usize, free_mw: f64) -> Result<Self> {
        self.with(
            from,
            to,
            Free::Always(check::non_negative("free_mw", free_mw)?),
        )
    }

    /// As [`Self::with_link`], with a capacity for each case.
    ///
    /// # Errors
    ///
    /// As [`Self::with_link`].
    pub fn with_varying_link(self, from: usize, to: usize, free_mw: Vec<f64>) -> Result<Self> {
        check::each("free_mw", &free_mw, check::non_negative)?;
        self.with(from, to, Free::ByCase(free_mw))
    }

    fn with(mut self, from: usize, to: usize, free: Free) -> Result<Self> {
        if from == to {
            let expected = "a zone other than `from`";
            return Err(vre_core::Error::out_of_range("to", to as f64, expected).into());
        }
        self.links.push(Link { from, to, free });
        Ok(self)
    }

    /// The imbalance that is left in each zone and case.
    ///
    /// # Errors
    ///
    /// If there are over 100 zones, a link names a zone that is not there, or a
    /// varying link has not one capacity for each case.
    pub fn net(&self, zones: &JointSample) -> Result<JointSample> {
        let zone_count = zones.errors_mw().len();
        check::within("the number of zones", zone_count as f64, 1.0, ZONE_LIMIT)?;
        for (index, link) in self.links.iter().enumerate() {
            let zone = link.from.max(link.to) as f64;
            check::within("a link's zone", zone, 0.0, (zone_count - 1) as f64)
                .map_err(|error| error.at_index(index))?;
            if let Free::ByCase(free_mw) = &link.free {
                check::length("free_mw", free_mw.len(), zones.case_count())?;
            }
        }
        let cases: Vec<Vec<f64>> = (0..zones.case_count())
            .into_par_iter()
            .map(|case| self.net_case(zones, case))
            .collect();
        let of_zone = |zone: usize| cases.iter().map(|left_mw| left_mw[zone]).collect();
        JointSample::new((0..zone_count).map(of_zone).collect())
    }

    /// Deficits and surpluses are shared out apart. Both shares belong to
    /// maximum flows, so one flow achieves both (the Mendelsohn–Dulmage theorem).
    fn net_case(&self, zones: &JointSample, case: usize) -> Vec<f64> {
        let side = |sign: f64| -> Vec<f64> {
            let imbalances = zones.errors_mw().iter().map(|cases| sign * cases[case]);
            imbalances.map(|mw| mw.max(0.0)).collect()
        };
        let (surpluses, deficits) = (side(1.0), side(-1.0));
        let mut forward = Network::new(surpluses.len());
        let mut backward = forward.clone();
        for link in &self.links {
            let free_mw = match &link.free {
                Free::Always(mw) => *mw,
                Free::ByCase(mw) => mw[case],
            };
            forward.add(link.from, link.to, free_mw);
            backward.add(link.to, link.from, free_mw);
        }
        let imports = forward.share_out(&surpluses, &deficits);
        let exports = backward.share_out(&deficits, &surpluses);
        (0..surpluses.len())
            .map(|zone| (surpluses[zone] - exports[zone]) - (deficits[zone] - imports[zone]))
            .collect()
    }
}
