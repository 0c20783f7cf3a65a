//! The ready-made forecasters, against means worked out on paper.

use unit_commitment::*;
use vre_core::{Series, Step, TimeAxis};

use crate::common::*;

fn period(from: i64, to: i64) -> Period {
    Period::new(hour(from), hour(to)).unwrap()
}

fn flat(value: f64) -> Climatology {
    Climatology::new()
        .with_monthly_means("load", [value; 12])
        .unwrap()
}

#[test]
fn a_period_mean_weighs_partly_covered_steps() {
    let daily = Series::starting_at(hour(0), Step::DAY, vec![10.0, 40.0, f64::NAN]).unwrap();
    assert_near(
        period(18, 36).mean_of(&daily).unwrap(),
        (6.0 * 10.0 + 12.0 * 40.0) / 18.0,
    );
    assert_near(period(24, 48).mean_of(&daily).unwrap(), 40.0);
    assert!(
        period(24, 49)
            .mean_of(&daily)
            .unwrap_err()
            .to_string()
            .contains("index 2")
    );
    assert!(period(-1, 1).mean_of(&daily).is_err());
    assert!(Period::new(hour(1), hour(1)).is_err());
}

#[test]
fn a_climatology_averages_by_month_and_wraps_round_the_year() {
    // Each day of the leap year 2024 holds its number: 0 to 30 in January, 31 to 59 in February.
    let axis = TimeAxis::year(2024, Step::DAY).unwrap();
    let days = Series::new(axis, (0..366).map(f64::from).collect()).unwrap();
    let climatology = Climatology::fit(&SeriesSet::new().with("day", days)).unwrap();
    assert_all_near(
        &climatology.monthly_means("day").unwrap()[..2],
        &[15.0, 45.0],
    );
    // One day of December (mean 350) and three of January.
    assert_all_near(
        &climatology.climatology("day", &[period(-24, 72)]).unwrap(),
        &[395.0 / 4.0],
    );

    let error = Climatology::fit(&load(&[1.0])).unwrap_err();
    assert_eq!(
        error.to_string(),
        "series `load`: `history`: has no value in month 2"
    );
    assert!(
        Climatology::new()
            .with_monthly_means("load", [f64::NAN; 12])
            .is_err()
    );
}

#[test]
fn an_archive_gives_the_latest_issue_and_then_climatology() {
    let archive = IssuedForecasts::new(&[1.0, 1.0], flat(100.0))
        .and_then(|archive| {
            archive.with_issue("load", hour(2), vec![hourly(&[5.0; 4]), hourly(&[7.0; 4])])
        })
        .and_then(|archive| archive.with_issue("load", hour(0), vec![hourly(&[1.0; 4])]))
        .unwrap();
    let periods = [period(2, 3), period(3, 5), period(5, 6)];
    let forecast =
        |archive: &IssuedForecasts, now| archive.forecast("load", 1, hour(now), &periods);
    assert_all_near(&forecast(&archive, 1).unwrap(), &[1.0, 50.5, 100.0]);
    assert_all_near(&forecast(&archive, 2).unwrap(), &[7.0, 53.5, 100.0]);
    assert!(forecast(&archive, -1).is_err());
    assert!(archive.forecast("load", 2, hour(2), &periods).is_err());
    assert_all_near(
        &forecast(&archive.clone().with_climatological("load"), -1).unwrap(),
        &[100.0; 3],
    );
    assert_all_near(
        &forecast(&archive.clone().with_known("load", hourly(&[3.0; 6])), -1).unwrap(),
        &[3.0; 3],
    );
    assert!(archive.with_issue("load", hour(3), Vec::new()).is_err());
}

#[test]
fn perfect_foresight_ends_with_the_data_or_goes_on_with_climatology() {
    let (actuals, climatology) = (load(&[1.0, 2.0, 4.0]), flat(10.0));
    let tree = Tree::new(Step::HOUR, 1)
        .with_forecast(2, Step::HOUR)
        .with_tail(5, Step::DAY);
    let foresight = PerfectForesight::new(&actuals);
    for (forecaster, energy_mwh) in [
        (foresight, 7.0),
        (foresight.with_climatology_beyond_data(&climatology), 27.0),
        (foresight.with_climatological_tail(&climatology), 33.0),
    ] {
        for plan in plans(
            &SchedulerParams::new().with_tree(tree.clone()),
            &with_backup(),
            &actuals,
            &forecaster,
        ) {
            assert_near(plan.expected_cost_eur, 100.0 * energy_mwh);
        }
    }
}
