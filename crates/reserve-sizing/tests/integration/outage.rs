//! Forced outages and the reference incident.

use reserve_sizing::{Combination, Need, Outage, ReferenceIncident, outage_table, size};
use vre_core::statrs::distribution::{Binomial, DiscreteCDF};
use vre_core::{PredictiveDistribution, Probability};

use crate::support::{assert_near, normal, reliability};

fn generator(power_mw: f64, probability: f64) -> Outage {
    Outage::generation(power_mw, Probability::saturating(probability)).unwrap()
}

fn export(power_mw: f64, probability: f64) -> Outage {
    Outage::load(power_mw, Probability::saturating(probability)).unwrap()
}

#[test]
fn equal_units_trip_binomially() {
    let table = outage_table(&[generator(123.4, 0.02); 200]).unwrap();
    let trips = Binomial::new(0.02, 200).unwrap();
    for count in 0..15 {
        assert_near(
            table.cdf(-123.4 * (count as f64 + 0.5)),
            trips.sf(count),
            1e-10,
        );
    }
}

#[test]
fn a_lost_export_is_a_surplus() {
    let outages = [
        generator(900.0, 0.1),
        export(400.0, 0.2),
        generator(50.0, 1.0),
        export(70.0, 0.0),
    ];
    let table = outage_table(&outages).unwrap();
    assert_eq!(table.values(), [-950.0, -550.0, -50.0, 350.0]);
    for (weight, expected) in table.weights().zip([0.08, 0.02, 0.72, 0.18]) {
        assert_near(weight, expected, 1e-12);
    }
    assert_eq!(outage_table(&[]).unwrap().values(), [0.0]);
}

#[test]
fn an_outage_joins_the_forecast_errors() {
    // Half of the 3 % of hours with a trip lie below −1,600 MW, and no others do.
    let table = outage_table(&[generator(1_600.0, 0.03)]).unwrap();
    let errors: [&dyn PredictiveDistribution; 2] = [&normal(0.0, 100.0), &table];
    assert_near(
        size(&errors, reliability(0.97)).unwrap().up_mw,
        1_600.0,
        0.1,
    );
    let once_a_year = Outage::trip_probability(1.0, 8_760.0).unwrap();
    assert_near(once_a_year.get(), 1.0 - 1.0 / std::f64::consts::E, 1e-12);
}

#[test]
fn the_incident_is_the_largest_fault_however_unlikely() {
    let outages = [
        generator(900.0, 0.1),
        generator(1_300.0, 0.0),
        export(400.0, 0.2),
    ];
    let incident = ReferenceIncident::largest_of(&outages);
    let combined = |combination| {
        incident
            .combine(Need::new(700.0, 650.0).unwrap(), combination)
            .unwrap()
    };
    assert_eq!(
        combined(Combination::Sum),
        Need::new(2_000.0, 1_050.0).unwrap()
    );
    assert_eq!(
        combined(Combination::Maximum),
        Need::new(1_300.0, 650.0).unwrap()
    );
    let mut missing = Need::default();
    missing.up_mw = f64::NAN;
    assert!(incident.combine(missing, Combination::Maximum).is_err());
}

#[test]
fn bad_outages_are_refused() {
    assert!(Outage::generation(-1.0, Probability::ONE).is_err());
    assert!(Outage::trip_probability(f64::NAN, 1.0).is_err());
    assert!(ReferenceIncident::new(1.0, -1.0).is_err());
    let error = outage_table(&[generator(1e300, 0.5)]).unwrap_err();
    assert!(error.to_string().contains("total"), "{error}");
}
