use super::*;

fn table(dates: &[&str]) -> String {
    dates.iter().fold("url,created\n".to_owned(), |file, date| format!("{file}https://a.example/,\"{date}\"\n"))
}

#[test]
fn the_unit_of_a_timestamp_is_inferred_from_its_magnitude() {
    for date in ["1700000000", "1700000000000", "1700000000000000", "1700000000000000000"] {
        assert_eq!(
            only(format!(r#"<DT><A HREF="https://a.example/" ADD_DATE="{date}">A</A>"#)).created,
            tides().created
        );
    }
}

#[test]
fn a_link_with_a_bad_date_is_still_imported() {
    for date in ["soon", "", "0", "-5", "1e99", "NaN", "0001-01-01T00:00:00Z", "2023-02-30"] {
        assert_eq!(only(table(&[date])).created, None, "{date}");
    }
}

#[test]
fn different_date_formats_give_the_same_time() {
    for date in [
        "2023-11-14T23:13:20+0100",
        "2023-11-14 17:13:20-05",
        "2023-11-14 22:13:20 UTC",
        "2023-11-15 03:43:20 +0530 IST",
        "2023/11/14 22:13:20",
        "14.11.2023 22:13:20",
        "14/11/23 22:13:20",
        "11/14/2023, 10:13:20 PM",
        "Tue, 14 Nov 2023 22:13:20 GMT",
        "November 14, 2023 at 10:13:20 pm",
        "14-Nov-23 22:13:20",
        "45244.92592593",
        "1,700,000,000",
        "1.700.000.000,00",
        "1,7E+09",
    ] {
        assert_eq!(only(table(&[date])).created, tides().created, "{date}");
    }
}

#[test]
fn a_later_row_determines_the_order_of_day_and_month() {
    assert_eq!(entries(table(&["01/02/2024", "13/02/2024"]))[0].created, at("2024-02-01T00:00:00Z"));
    assert_eq!(entries(table(&["01/02/2024", "02/13/2024"]))[0].created, at("2024-01-02T00:00:00Z"));
}

#[test]
fn an_order_that_no_row_determines_is_not_guessed() {
    assert_refused(table(&["02/02/2024", "01/02/2024"]), "01/02/2024 on line 3");
}

#[test]
fn one_ambiguous_date_among_unambiguous_ones_does_not_fail_the_import() {
    let found = entries(table(&["1700000000", "01/02/2024", "1700000000"]));
    assert_eq!(found.iter().map(|entry| entry.created).collect::<Vec<_>>(), [tides().created, None, tides().created]);
}
