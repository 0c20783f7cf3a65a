//! Made-up values in the layouts of publishers' downloads. Central European clocks
//! went forward at 01:00 UTC on 31 March 2024, and back at 01:00 UTC on 27 October.

use vre_io::{Quantity, ReadOptions, Remedy, Stamps, Table};

use crate::{assert_refused, grid, has_note, read, read_with, refusal, try_read, values};

/// Checks that a column runs 1, 2, 3 and so on up to `last`, from `start` in steps of `minutes`.
#[track_caller]
fn assert_counts(table: &Table, name: &str, start: &str, minutes: i64, last: u8) {
    assert_eq!(grid(table), (format!("{start}:00Z"), minutes));
    let expected: Vec<_> = (1..=last).map(|count| Some(f64::from(count))).collect();
    assert_eq!(values(table, name), expected);
}

fn zone(name: &str) -> ReadOptions {
    ReadOptions::new().with_time_zone(name)
}

#[test]
fn esett_has_a_slash_between_date_and_clock() {
    let table = read(
        "Date/Time CET/CEST;Date/Time UTC;MBA;Wind Onshore [MWh]\n\
         27.10.2024/01:00;26.10.2024/23:00;SE1;1,0\n\
         27.10.2024/01:00;26.10.2024/23:00;SE2;9,5\n\
         27.10.2024/02:00;27.10.2024/00:00;SE1;2,0\n\
         27.10.2024/02:00;27.10.2024/01:00;SE1;3,0\n",
    );
    assert_counts(&table, "SE1 Wind Onshore [MWh]", "2024-10-26T23:00", 60, 3);
    let days = read("period,a\n2024-01-01/2024-01-02,1\n2024-01-02/2024-01-03,2\n");
    assert_counts(&days, "a", "2024-01-01T00:00", 1_440, 2);
}

#[test]
fn mimer_keeps_standard_time_and_the_error_suggests_it() {
    let text = "Period;Avräknad (kWh);Publiceringstidpunkt;\n\
        2024-03-31 01:00;1,0;2024-04-15 10:00;\n\
        2024-03-31 02:00;2,0;2024-04-15 10:00;\n\
        2024-03-31 03:00;3,0;2024-04-15 10:00;\n\
        Summa;6,0;\n";
    let error = try_read(text, &zone("Europe/Stockholm")).unwrap_err();
    assert!(error.to_string().contains("+01:00 all year"), "{error}");
    let table = read_with(text, &zone("+01:00"));
    assert_counts(&table, "Avräknad (kWh)", "2024-03-31T00:00", 60, 3);
}

#[test]
fn nord_pools_hours_survive_a_garbled_no_break_space() {
    for space in ["\u{a0}", "Ê", "Â\u{a0}"] {
        let text = "Elspot Prices in EUR/MWh;;\nData was last updated 31-12-2024;;\n;Hours;SYS\n\
            31-03-2024;01_-_02;1,00\n31-03-2024;02_-_03;\n31-03-2024;03_-_04;2,00\n";
        let table = read_with(&text.replace('_', space), &zone("Europe/Oslo"));
        assert_counts(&table, "SYS", "2024-03-31T00:00", 60, 2);
    }
}

#[test]
fn smard_in_english_has_twelve_hour_clocks() {
    let text = "Start date;End date;Wind [MWh] Original resolutions\n\
        Mar 31, 2024 12:00 AM;Mar 31, 2024 1:00 AM;1.00\n\
        Mar 31, 2024 1:00 AM;Mar 31, 2024 3:00 AM;2.00\n\
        Mar 31, 2024 3:00 AM;Mar 31, 2024 4:00 AM;3.00\n";
    let table = read_with(text, &zone("Europe/Berlin"));
    assert_counts(
        &table,
        "Wind [MWh] Original resolutions",
        "2024-03-30T23:00",
        60,
        3,
    );
}

#[test]
fn netztransparenz_gives_the_end_a_zone_of_its_own() {
    let table = read(
        "Datum;von;Zeitzone von;bis;Zeitzone bis;Wind (MW)\n\
         27.10.2024;02:30;CEST;02:45;CEST;1,0\n\
         27.10.2024;02:45;CEST;02:00;CET;2,0\n\
         27.10.2024;02:00;CET;02:15;CET;3,0\n",
    );
    assert_counts(&table, "wind_mw", "2024-10-27T00:30", 15, 3);
}

#[test]
fn entsoes_oldest_prices_have_the_currency_in_each_cell() {
    let table = read(
        "MTU (CET),Price [EUR/MWh]\n\
         31.03.2024 01:00 - 31.03.2024 02:00,1.00 EUR\n\
         31.03.2024 02:00 - 31.03.2024 03:00,\n\
         31.03.2024 03:00 - 31.03.2024 04:00,2.00 EUR\n",
    );
    assert_counts(&table, "Price [EUR/MWh]", "2024-03-31T00:00", 60, 2);
}

#[test]
fn elias_minutes_are_not_read_by_their_quarter_hour() {
    let table = read(
        "Datetime;Resolution code;Quarter hour;Imbalance;Indicator\n\
         2024-10-27T02:01:00+01:00;PT1M;2024-10-27T02:00:00+01:00;4.0;''\n\
         2024-10-27T02:00:00+01:00;PT1M;2024-10-27T02:00:00+01:00;3.0;1\n\
         2024-10-27T02:59:00+02:00;PT1M;2024-10-27T02:45:00+02:00;2.0;''\n\
         2024-10-27T02:58:00+02:00;PT1M;2024-10-27T02:45:00+02:00;1.0;''\n",
    );
    assert_counts(&table, "Imbalance", "2024-10-27T00:58", 1, 4);
    assert_eq!(values(&table, "Indicator"), [None, None, Some(1.0), None]);
}

#[test]
fn energinet_has_numbered_municipalities_and_danish_minutes() {
    let table = read(
        "Minutes5DK;MunicipalityNo;Solar\n\
         2024-03-31 03:00;101;2,0\n2024-03-31 03:00;147;8,5\n\
         2024-03-31 01:55;101;1,0\n2024-03-31 01:55;147;9,5\n",
    );
    assert_counts(&table, "101 Solar", "2024-03-31T00:55", 5, 2);
}

#[test]
fn a_column_of_kwh_makes_datahubs_hours_split_into_quarters() {
    let table = read(
        "Mittauspisteen tunnus;Tuotteen tyyppi;Resoluutio;Yksikkötyyppi;Alkuaika;Määrä\n\
         640000000000000001;87;PT1H;kWh;2024-01-01T00:00:00Z;6,0\n\
         640000000000000001;87;PT15M;kWh;2024-01-01T01:00:00Z;0,5\n",
    );
    assert!(table.names().eq(["Määrä (kWh)"]));
    assert_eq!(Quantity::from_name("Määrä (kWh)"), Quantity::Amount);
    assert_eq!(
        values(&table, "määrä_kwh"),
        [1.5, 1.5, 1.5, 1.5, 0.5].map(Some)
    );
}

const PLACES: &str = "location_id,latitude,longitude,utc_offset_seconds,timezone\n\
    0,60.0,25.0,7200,Europe/Helsinki\n1,59.0,18.0,3600,Europe/Stockholm\n\n\
    location_id,time,wind\n\
    0,2024-01-01T02:00,1\n0,2024-01-01T03:00,2\n1,2024-01-01T01:00,1\n1,2024-01-01T02:00,2\n";

#[test]
fn each_of_open_meteos_places_has_its_own_offset() {
    for name in ["0 wind", "1 wind"] {
        assert_counts(&read(PLACES), name, "2024-01-01T00:00", 60, 2);
    }
}

#[test]
fn a_daily_table_below_an_hourly_one_is_pointed_out() {
    let text = format!("{PLACES}\nlocation_id,time,rain,sun\n0,2024-01-01,1,2\n");
    assert_refused(&text, 11, None);
    assert!(refusal(&text).to_string().contains("a second table"));
}

fn nasa_power(zone: &str, table: &str) -> String {
    format!(
        "-BEGIN HEADER-\nDates (month/day/year): 02/28/2024 through 03/01/2024 in {zone}\n\
         Value for missing data: -999 \n-END HEADER-\n{table}"
    )
}

#[test]
fn nasa_power_states_its_zone_and_missing_mark_in_prose() {
    let hours = "YEAR,MO,DY,HR,A,B\n2024,2,28,0,1.0,-999.0\n2024,2,28,1,2.0,0.5\n";
    let table = read(&nasa_power("UTC", hours));
    assert_counts(&table, "A", "2024-02-28T00:00", 60, 2);
    assert_eq!(values(&table, "B"), [None, Some(0.5)]);
    // Local solar time is no zone.
    assert_refused(&nasa_power("LST", hours), 6, Some(Remedy::TimeZone));
}

#[test]
fn days_may_count_through_the_year() {
    let days = "YEAR,DOY,A\n2024,60,1.0\n2024,61,2.0\n";
    assert_counts(
        &read(&nasa_power("LST", days)),
        "A",
        "2024-02-29T00:00",
        1_440,
        2,
    );
    assert_refused("YEAR,DOY,A\n2023,365,1.0\n2023,366,2.0\n", 3, None);
}

#[test]
fn seklima_keeps_standard_time_over_the_spring_change() {
    let table = read(
        "Navn;Stasjon;Tid(norsk normaltid);Middelvind\n\
         Fyr;SN1;31.03.2024 01:00;1,0\nFyr;SN1;31.03.2024 02:00;2,0\n\
         Data er gyldig per 01.05.2024, påfunnet;;;\n",
    );
    assert_counts(&table, "Middelvind", "2024-03-31T00:00", 60, 2);
}

#[test]
fn dwd_writes_date_and_hour_as_one_number() {
    let text =
        "STATIONS_ID;MESS_DATUM;   F;eor\n  99;2024010123; 1.0;eor\n  99;2024010200; 2.0;eor\n";
    assert_counts(
        &read_with(text, &zone("UTC")),
        "F",
        "2024-01-01T23:00",
        60,
        2,
    );
}

#[test]
fn a_series_saved_by_pandas_is_called_0() {
    let table = read(",0\n2024-01-01 01:00:00+01:00,1\n2024-01-01 02:00:00+01:00,2\n");
    assert_counts(&table, "0", "2024-01-01T00:00", 60, 2);
}

#[test]
fn weather_stamps_stay_as_written_with_a_warning() {
    let smhi = "Datum;Tid (UTC);Global Irradians;Kvalitet\n\
        2024-06-01;12:00:00;1.0;G\n2024-06-01;13:00:00;2.0;G\n";
    let fmi = "Year,m,d,Time,Time zone,Global radiation (W/m2)\n\
        2024,6,1,12:00,UTC,1\n2024,6,1,13:00,UTC,2\n";
    for (text, name) in [(smhi, "Global Irradians"), (fmi, "Global radiation (W/m2)")] {
        let table = read(text);
        assert_counts(&table, name, "2024-06-01T12:00", 60, 2);
        assert!(has_note(&table, "assumed to be the start") && has_note(&table, "1 h late"));
        let table = read_with(text, &ReadOptions::new().with_stamps(Stamps::PeriodEnd));
        assert_counts(&table, name, "2024-06-01T11:00", 60, 2);
        assert!(!has_note(&table, "h late"));
        assert!(!has_note(&read(&crate::csv_of(&table)), "h late"));
    }
}

#[test]
fn smhis_periods_may_lack_a_second_at_both_ends() {
    let table = read(
        "Från Datum Tid (UTC);Till Datum Tid (UTC);A\n\
         2024-01-01 00:00:01;2024-01-01 23:59:59;1.0\n\
         2024-01-02 00:00:01;2024-01-03 00:00:00;2.0\n",
    );
    assert_counts(&table, "A", "2024-01-01T00:00", 1_440, 2);
}

#[test]
fn a_title_that_says_normaltid_takes_summer_time_off_the_zone_given() {
    let text = "Timvärden (i normaltid);\nTid;A\n01.07.2024 1:00;1,0\n01.07.2024 2:00;2,0\n";
    let table = read_with(text, &zone("Europe/Stockholm"));
    assert_counts(&table, "A", "2024-07-01T00:00", 60, 2);
    let table = read_with(
        &text.replace("normaltid", "normaltid/sommartid"),
        &zone("Europe/Stockholm"),
    );
    assert_counts(&table, "A", "2024-06-30T23:00", 60, 2);
}

#[test]
fn a_zero_in_the_skipped_hour_does_not_move_the_summer() {
    let text = "MTU (CET),A\n31.03.2024 01:00,1\n31.03.2024 02:00,0\n31.03.2024 03:00,2\n";
    assert_refused(text, 3, Some(Remedy::TimeZone));
    assert_eq!(
        values(&read_with(text, &zone("+01:00")), "A"),
        [1.0, 0.0, 2.0].map(Some)
    );
}

#[test]
fn elering_names_estonian_time() {
    let table = read("Kuupäev (Eesti aeg);A\n31.03.2024 02:00;1,0\n31.03.2024 04:00;2,0\n");
    assert_counts(&table, "A", "2024-03-31T00:00", 60, 2);
}

#[test]
fn a_footer_may_be_longer_than_its_table() {
    let table =
        read("time,A\n2024-01-01T00:00Z,1\n2024-01-01T01:00Z,2\nMin:,1\nMax:,2\nAverage:,1.5\n");
    assert_counts(&table, "A", "2024-01-01T00:00", 60, 2);
}
