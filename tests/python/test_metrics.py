"""Reads /metrics with Prometheus's own client library."""

import json

from prometheus_client.openmetrics.parser import text_string_to_metric_families

from support import eventually


def scrape(api):
    """Returns each sample's value. The key is its name without `gistmark_`, followed by its label values."""
    response = api.session.get(f"{api.url}/metrics")
    assert response.status_code == 200, response.text
    assert response.headers["Content-Type"].startswith("application/openmetrics-text")
    return {
        " ".join([sample.name.removeprefix("gistmark_"), *sample.labels.values()]): sample.value
        for family in text_string_to_metric_families(response.text)
        for sample in family.samples
    }


def counts(api, histogram):
    prefix = f"{histogram}_duration_seconds_count "
    return {key.removeprefix(prefix): value for key, value in scrape(api).items() if key.startswith(prefix)}


def test_requests_are_counted_by_pattern_so_that_clients_cannot_add_series(serve):
    api = serve()
    for number in range(3):
        api.call("GET", f"/bookmarks/{api.save(f'https://a.example/{number}', scrape=False)['id']}")
        api.call("GET", f"/nowhere/{number}", expect=404)
        api.call(f"BREW{number}", "/tags", expect=405)
    api.call("GET", "/bookmarks/99", expect=404)

    assert counts(api, "http_request") == {
        "POST /bookmarks 201": 3,
        "GET /bookmarks/{id} 200": 3,
        "GET /bookmarks/{id} 404": 1,
        "GET other 404": 3,
        "other /tags 405": 3,
    }
    assert scrape(api)["http_request_duration_seconds_sum POST /bookmarks 201"] > 0


def test_tasks_and_fetches_are_measured_whatever_the_worker(serve, queues, postgres_url):
    api = serve("api", DATABASE_URL=postgres_url, GISTMARK_HOST_CONCURRENCY="1", **queues.settings)
    results = [
        {"summary": "tides"},
        {"failure": {"code": "http", "status": 404}},
        {"failure": {"code": 'a "code" of\nits own'}},
    ]
    for number in range(len(results)):
        api.save(f"https://a.example/{number}")

    waiting = eventually("a task to be leased", lambda: (now := scrape(api))["tasks_out"] and now)
    assert [waiting[name] for name in ("tasks_waiting", "tasks_out", "workers", "broker_up")] == [2, 1, 0, 1]
    assert waiting["oldest_task_age_seconds"] > 0

    for fields in results:
        result = json.dumps({"url": json.loads(queues.take("tasks.queue"))["url"], **fields})
        queues.publish("scrapingresult.queue", result)
        queues.publish("scrapingresult.queue", result)

    eventually("three fetches", lambda: sum(counts(api, "fetch").values()) >= 3)
    assert counts(api, "fetch") == {"done": 1, "http": 1, "other": 1}
    done = scrape(api)
    assert [done[name] for name in ("tasks_waiting", "tasks_out", "oldest_task_age_seconds")] == [0, 0, 0]
    assert done["fetch_duration_seconds_sum done"] > 0


def test_only_the_first_account_sees_the_metrics(serve):
    api = serve()
    assert "/metrics" in api.call("GET", "/openapi.json")["paths"]
    api.log_in("ada")
    assert scrape(api)["broker_up"] == 1

    api.log_in("bea")
    assert "first account" in api.call("GET", "/metrics", expect=403)["detail"]

    del api.session.headers["Authorization"]
    api.call("GET", "/metrics", expect=401)
