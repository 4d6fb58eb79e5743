"""Backs up and restores a whole installation by running the commands in docs/running/backup.md."""

import re
import subprocess
from pathlib import Path

import pytest

from support import ROOT, TIMEOUT_SECONDS
from support.api import PASSWORD
from support.compose import config
from support.process import GISTMARK, environment

# Stands in for Docker. It runs a container's command against the test's database, whose user and name replace those
# that the Compose file sets. Deleting the volume empties that database. The test starts and stops gistmark itself.
DOCKER = """
docker() {
    case "$*" in
        "compose exec -T postgres "*)
            shift 4
            local line="$*"
            [[ $line == *"--username $POSTGRES_USER --dbname $POSTGRES_DB"* ]]
            ${line/"--username $POSTGRES_USER --dbname $POSTGRES_DB"/"--dbname $DATABASE_URL"} ;;
        "compose down --volumes") empty_database ;;
        "compose up --detach" | "compose up --detach --wait postgres") ;;
        *) false ;;
    esac
}
"""
EMPTY_DATABASE = """
empty_database() { psql --quiet --command 'DROP SCHEMA public CASCADE; CREATE SCHEMA public' "$DATABASE_URL"; }
"""
LISTS = ["/bookmarks", "/bookmarks?q=tides", "/bookmarks/trash", "/bookmarks/1/content", "/tags", "/searches"]


def documented_commands(heading):
    """Returns the two shell blocks under a heading: the backup and the restore."""
    section = (ROOT / "docs/running/backup.md").read_text().split(f"\n## {heading}\n")[1].split("\n#")[0]
    back_up, restore = re.findall(r"```sh\n(.*?)```", section, re.DOTALL)
    return back_up, restore


@pytest.mark.parametrize("heading", ["SQLite", "Postgres", "Docker Compose"])
def test_a_restore_brings_back_every_account_as_it_was(heading, request, serve, processes, site, tmp_path):
    settings = {
        "GISTMARK_DATA_DIR": str(tmp_path / ".local/share/gistmark"),
        "GISTMARK_PUBLIC_URL": "http://127.0.0.1",  # Keeps the links the same after a restart on another port.
    }
    if heading != "SQLite":
        settings["DATABASE_URL"] = request.getfixturevalue("postgres_url")

    def run(script):
        prelude = f'gistmark() {{ "{Path(GISTMARK).resolve()}" "$@"; }}{EMPTY_DATABASE}{DOCKER}'
        env = environment(settings) | config()["postgres"]["environment"] | {"HOME": str(tmp_path)}
        command = ["bash", "-eu", "-c", prelude + script]
        subprocess.run(command, env=env, cwd=tmp_path, check=True, timeout=TIMEOUT_SECONDS)

    def seen_with(token):
        api.session.headers["Authorization"] = f"Bearer {token}"
        return [api.call("GET", path) for path in LISTS if token == tokens[0] or "content" not in path]

    back_up, restore = documented_commands(heading)
    api, tokens = serve(**settings), []
    for name in ("ada", "ben"):
        tokens.append(api.log_in(name))
        api.settled(api.save(site.add(f"/{name}"), note=f"{name}'s note: 茶", tags=["sea/tides"]))
        api.call("DELETE", f"/bookmarks/{api.save('https://a.example/', scrape=False)['id']}", expect=204)
        api.call("POST", "/searches", expect=201, json={"name": name, "query": "#sea"})
    before = [seen_with(token) for token in tokens]

    run(back_up)
    api.save("https://later.example/", scrape=False)
    processes.stop()
    run(("empty_database\n" if heading == "Postgres" else "") + restore)

    api = serve(**settings)
    assert [seen_with(token) for token in tokens] == before
    assert api.settled(api.save(site.add("/afterwards")))["status"] == "done"
    api.call("POST", "/login", expect=204, json={"name": "ada", "password": PASSWORD})
