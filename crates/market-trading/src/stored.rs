//! The stored formats of the settings. Loading goes through the constructors.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use vre_core::{Probability, check};

use crate::{BidRule, Market, Plant, Result, Settlement};

const FORMAT_VERSION: u32 = 1;

macro_rules! stored_as {
    ($value:ty, $stored:ty, $what:literal) => {
        impl Serialize for $value {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                <$stored>::of(self).serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $value {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let stored = <$stored>::deserialize(deserializer)?;
                check::format_version($what, stored.format_version, FORMAT_VERSION)
                    .map_err(de::Error::custom)?;
                stored.load().map_err(de::Error::custom)
            }
        }
    };
}

stored_as!(Market, StoredMarket, "market");
stored_as!(Plant, StoredPlant, "plant");
stored_as!(BidRule, StoredRule, "bid rule");

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredMarket {
    format_version: u32,
    settlement: Settlement,
    imbalance_fee_per_mwh: f64,
    volume_fee_per_mwh: f64,
    price_impact_per_mw: f64,
}

impl StoredMarket {
    fn of(market: &Market) -> Self {
        Self {
            format_version: FORMAT_VERSION,
            settlement: market.settlement(),
            imbalance_fee_per_mwh: market.imbalance_fee_per_mwh(),
            volume_fee_per_mwh: market.volume_fee_per_mwh(),
            price_impact_per_mw: market.price_impact_per_mw(),
        }
    }

    fn load(self) -> Result<Market> {
        Market::new(self.settlement)
            .with_imbalance_fee_per_mwh(self.imbalance_fee_per_mwh)?
            .with_volume_fee_per_mwh(self.volume_fee_per_mwh)?
            .with_price_impact_per_mw(self.price_impact_per_mw)
    }
}

/// Unknown fields are refused, so that a misspelt limit is not read as no limit.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredPlant {
    format_version: u32,
    capacity_mw: f64,
    grid_limit_mw: Option<f64>,
    curtailment_price_per_mwh: Option<f64>,
}

impl StoredPlant {
    fn of(plant: &Plant) -> Self {
        Self {
            format_version: FORMAT_VERSION,
            capacity_mw: plant.capacity_mw(),
            grid_limit_mw: plant.grid_limit_mw(),
            curtailment_price_per_mwh: plant.curtailment_price_per_mwh(),
        }
    }

    fn load(self) -> Result<Plant> {
        let mut plant = Plant::new(self.capacity_mw)?;
        if let Some(limit_mw) = self.grid_limit_mw {
            plant = plant.with_grid_limit_mw(limit_mw)?;
        }
        if let Some(price) = self.curtailment_price_per_mwh {
            plant = plant.with_curtailment_price_per_mwh(price)?;
        }
        Ok(plant)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredRule {
    format_version: u32,
    deviation_limit_mw: Option<f64>,
    central_interval: Option<Probability>,
    cvar: Option<StoredCvar>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredCvar {
    confidence: Probability,
    weight: f64,
}

impl StoredRule {
    fn of(rule: &BidRule) -> Self {
        Self {
            format_version: FORMAT_VERSION,
            deviation_limit_mw: rule.deviation_limit_mw(),
            central_interval: rule.central_interval(),
            cvar: rule
                .cvar()
                .map(|(confidence, weight)| StoredCvar { confidence, weight }),
        }
    }

    fn load(self) -> Result<BidRule> {
        let mut rule = BidRule::new();
        if let Some(limit_mw) = self.deviation_limit_mw {
            rule = rule.with_deviation_limit_mw(limit_mw)?;
        }
        if let Some(coverage) = self.central_interval {
            rule = rule.with_central_interval(coverage);
        }
        if let Some(cvar) = self.cvar {
            rule = rule.with_cvar(cvar.confidence, cvar.weight)?;
        }
        Ok(rule)
    }
}
