"""Runs the official MCP client against /mcp and `gistmark mcp`."""

import asyncio
import json
import subprocess

import pytest
from mcp import Client, MCPError, StdioServerParameters
from mcp.client.oauth import BearerAuth

from support import TIMEOUT_SECONDS
from support.process import GISTMARK, environment
from support.site import SENTENCES

TRANSPORTS = ["http", "stdio"]


def over_stdio(settings, *arguments, **options):
    return Client(StdioServerParameters(command=GISTMARK, args=["mcp", *arguments], env=settings), **options)


def connect(transport, api, name, **options):
    """Creates an account, and returns a client for it."""
    token = api.log_in(name)
    if transport == "http":
        return Client(api.url + "/mcp", auth=BearerAuth(token), **options)
    # Its own worker may fetch nothing from the test's site, so a summary shows that the server fetched the page.
    return over_stdio(api.process.settings | {"GISTMARK_FETCH_ALLOW": ""}, "--user", name, **options)


def run(coroutine):
    return asyncio.run(asyncio.wait_for(coroutine, TIMEOUT_SECONDS))


def run_with_input(settings, text):
    options = {"env": environment(settings), "capture_output": True, "text": True, "timeout": TIMEOUT_SECONDS}
    return subprocess.run([GISTMARK, "mcp"], input=text, **options)


async def call(client, tool, **arguments):
    result = await client.call_tool(tool, arguments)
    assert not result.is_error, result.content
    assert json.loads(result.content[0].text) == result.structured_content
    return result.structured_content


async def error_of(client, tool, **arguments):
    result = await client.call_tool(tool, arguments)
    assert result.is_error, result.content
    return result.content[0].text


async def save_and_read(client, url, **fields):
    saved = await call(client, "save_bookmark", url=url, **fields)
    while (read := await call(client, "read_bookmark", id=saved["id"]))["status"] == "pending":
        await asyncio.sleep(0.05)
    return read


@pytest.mark.parametrize("transport", TRANSPORTS)
def test_an_assistant_saves_finds_reads_and_tags(transport, database, serve, site):
    api = serve(**database)

    async def use():
        async with connect(transport, api, "ada") as ada:
            read = await save_and_read(ada, site.add("/tides"), note="for Tuesday", tags=["sea"])
            assert (read["title"], read["note"], read["parts"]) == ("Why tides lag", "for Tuesday", 1)
            assert all(sentence in read["text"] for sentence in SENTENCES)
            for query in ["harbour pilots", "#sea -dusk", ""]:
                [found] = (await call(ada, "search_bookmarks", query=query))["bookmarks"]
                assert (found["id"], found["summary"], found["match"]) == (read["id"], read["summary"], "exact")

            [found] = (await call(ada, "search_bookmarks", query="when will the concil install a gauge?"))["bookmarks"]
            assert (found["match"], any(word in found["excerpt"] for word in ["council", "gauge"])) == ("close", True)

            await call(ada, "tag_bookmark", id=read["id"], add=["deep sea"], remove=["sea"])
            assert await call(ada, "list_tags") == {"tags": [{"name": "deep sea", "count": 1}]}
            assert api.call("GET", f"/bookmarks/{read['id']}")["tags"] == ["deep sea"]

        async with connect(transport, api, "bob") as bob:
            assert await call(bob, "search_bookmarks", query="harbour") == {"bookmarks": []}
            assert await call(bob, "list_tags") == {"tags": []}
            assert "no bookmark" in await error_of(bob, "read_bookmark", id=read["id"])
            assert "no bookmark" in await error_of(bob, "tag_bookmark", id=read["id"], add=["mine"])

    run(use())


@pytest.mark.parametrize("transport", TRANSPORTS)
@pytest.mark.parametrize("mode", ["auto", "legacy"])
def test_tools_are_described_and_bad_arguments_are_named(transport, mode, serve, site):
    api = serve()

    async def use():
        async with connect(transport, api, "ada", mode=mode) as client:
            tools = (await client.list_tools()).tools
            assert {
                tool.name: (tool.input_schema.get("required"), tool.annotations.read_only_hint) for tool in tools
            } == {
                "search_bookmarks": (["query"], True),
                "read_bookmark": (["id"], True),
                "save_bookmark": (["url"], False),
                "tag_bookmark": (["id"], False),
                "list_tags": (None, True),
            }
            assert all(field["description"] for tool in tools for field in tool.input_schema["properties"].values())

            failed = await save_and_read(client, site.url + "/gone")
            assert (failed["text"], "404" in failed["failure"]["message"]) == ("", True)
            for tool, arguments, cause in [
                ("search_bookmarks", {}, "missing field `query`"),
                ("search_bookmarks", {"query": "a" * 5000}, "4096 characters"),
                ("search_bookmarks", {"query": "", "limit": 0}, "limit"),
                ("read_bookmark", {"id": "x" * 100_000}, "id: invalid type"),
                ("read_bookmark", {"id": -7}, "no bookmark with id -7"),
                ("read_bookmark", {"id": failed["id"], "part": 2}, "the last is part 1"),
                ("save_bookmark", {"url": "javascript:alert(1)"}, "http"),
                ("save_bookmark", {"url": site.url, "tag": "sea"}, "unknown field `tag`"),
                ("save_bookmark", {"url": site.url, "note": "a" * 300_000}, "256 KiB"),
                ("tag_bookmark", {"id": failed["id"]}, "at least one tag"),
                ("tag_bookmark", {"id": failed["id"], "add": [str(n) for n in range(501)]}, "limit of 500"),
            ]:
                message = await error_of(client, tool, **arguments)
                assert cause in message
                assert len(message) < 600
            assert await call(client, "list_tags", prefix="\0") == {"tags": []}
            with pytest.raises(MCPError, match="no tool `delete_bookmark`"):
                await client.call_tool("delete_bookmark", {"id": failed["id"]})

    run(use())


def test_a_connected_assistant_does_not_hold_up_a_stop(serve):
    api = serve()

    async def use():
        async with Client(api.url + "/mcp", mode="legacy") as client:
            await call(client, "list_tags")
            api.process.child.terminate()
            # A server that waited for the client would be stopped by force after eight seconds.
            assert await asyncio.to_thread(api.process.child.wait, 7) == 0

    run(use())


def test_the_command_fetches_pages_when_no_server_runs(database, site, tmp_path):
    settings = database | {"GISTMARK_DATA_DIR": str(tmp_path), "GISTMARK_FETCH_ALLOW": "127.0.0.1"}

    async def use():
        async with over_stdio(settings) as client:
            assert (await save_and_read(client, site.add("/tides")))["title"] == "Why tides lag"
            assert len((await call(client, "search_bookmarks", query="gauge"))["bookmarks"]) == 1

    run(use())


def test_the_command_writes_only_messages_and_ends_with_its_input(site, tmp_path):
    hello = {"protocolVersion": "2025-06-18", "capabilities": {}, "clientInfo": {"name": "test", "version": "1"}}
    messages = [
        {"id": 1, "method": "initialize", "params": hello},
        {"method": "notifications/initialized"},
        {"id": 2, "method": "tools/call", "params": {"name": "save_bookmark", "arguments": {"url": site.url}}},
    ]
    settings = {"GISTMARK_DATA_DIR": str(tmp_path), "GISTMARK_LOG_LEVEL": "debug"}

    done = run_with_input(settings, "".join(json.dumps({"jsonrpc": "2.0", **one}) + "\n" for one in messages))

    assert (done.returncode, [json.loads(line)["id"] for line in done.stdout.splitlines()]) == (0, [1, 2])
    assert f"database at {tmp_path}" in done.stderr
    assert "saved" in done.stderr
    assert run_with_input(settings, "").returncode == 0


def test_the_command_needs_a_name_among_several_accounts(serve):
    api = serve()
    api.log_in("ada")
    api.log_in("bob")

    done = run_with_input(api.process.settings, "")

    assert (done.returncode, done.stdout, "--user" in done.stderr) == (1, "", True)
