"""Tests `rexx-aot lsp` through pytest-lsp, which also checks each answer against the protocol.

REXX_AOT names the compiler, which is otherwise the one in target/debug.
"""

from __future__ import annotations

import asyncio
import os
import random
from collections.abc import AsyncIterator, Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

COMPILER = os.environ.get("REXX_AOT", str(Path(__file__).parents[2] / "target/debug/rexx-aot"))
PATIENCE = 60

pytestmark = pytest.mark.asyncio
with_server: Callable[[object], object] = pytest_lsp.fixture(
    config=ClientServerConfig(server_command=[COMPILER, "lsp"])
)

PROGRAM = """\
/* REXX */
signal on syntax
total = 0
call add 2, 'é😀' total
say total twice(total)
'%helper now'
exit
/* Adds to the total. */
add: procedure expose total
  parse arg amount, note
  total = total + amount length(note)
  return
other: procedure
  total = 1; return total
syntax: exit rc other()
"""


@with_server
async def client(lsp_client: LanguageClient) -> AsyncIterator[None]:
    capabilities = client_capabilities("visual-studio-code")
    await lsp_client.initialize_session(types.InitializeParams(capabilities=capabilities))
    yield
    await lsp_client.shutdown_session()


def units(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2


@dataclass
class Document:
    client: LanguageClient
    uri: str
    text: str
    version: int = 1

    @classmethod
    async def open(cls, client: LanguageClient, path: Path, text: str) -> Document:
        document = cls(client, path.as_uri(), text)
        item = types.TextDocumentItem(document.uri, "rexx", 1, text)
        client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        await document.settle()
        return document

    @property
    def identifier(self) -> types.TextDocumentIdentifier:
        return types.TextDocumentIdentifier(self.uri)

    @property
    def codes(self) -> list[object]:
        return [diagnostic.code for diagnostic in self.client.diagnostics[self.uri]]

    async def settle(self) -> None:
        published = self.client.wait_for_notification("textDocument/publishDiagnostics")
        await asyncio.wait_for(published, PATIENCE)

    def position(self, offset: int) -> types.Position:
        lines = self.text[:offset].split("\n")
        return types.Position(len(lines) - 1, units(lines[-1]))

    def at(self, marked: str) -> types.Position:
        """The place of the bar in a piece of the text."""
        return self.position(self.text.index(marked.replace("|", "")) + marked.index("|"))

    def offset(self, position: types.Position) -> int:
        lines = self.text.split("\n")
        start = lines[position.line].encode("utf-16-le")[: 2 * position.character]
        return sum(len(line) + 1 for line in lines[: position.line]) + len(
            start.decode("utf-16-le")
        )

    def of(self, place: types.Range) -> str:
        return self.text[self.offset(place.start) : self.offset(place.end)]

    def edited(self, edit: types.WorkspaceEdit | None) -> str:
        assert edit and edit.changes
        text = self.text
        for change in reversed(edit.changes[self.uri]):
            start, end = self.offset(change.range.start), self.offset(change.range.end)
            text = text[:start] + change.new_text + text[end:]
        return text

    async def replace(self, start: int, end: int, text: str) -> None:
        place = types.Range(self.position(start), self.position(end))
        self.text = self.text[:start] + text + self.text[end:]
        self.version += 1
        identifier = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        change = types.TextDocumentContentChangePartial(place, text)
        self.client.text_document_did_change(
            types.DidChangeTextDocumentParams(identifier, [change])
        )
        await self.settle()

    async def definition(self, position: types.Position) -> list[tuple[str, int]]:
        parameters = types.DefinitionParams(self.identifier, position)
        return places(await self.client.text_document_definition_async(parameters))

    async def references(self, position: types.Position) -> list[tuple[str, int]]:
        parameters = types.ReferenceParams(types.ReferenceContext(True), self.identifier, position)
        return places(await self.client.text_document_references_async(parameters))

    async def hover(self, position: types.Position) -> str:
        found = await self.client.text_document_hover_async(
            types.HoverParams(self.identifier, position)
        )
        if found is None:
            return ""
        assert isinstance(found.contents, types.MarkupContent)
        return found.contents.value

    async def signature(self, position: types.Position) -> tuple[str, int | None] | None:
        parameters = types.SignatureHelpParams(self.identifier, position)
        found = await self.client.text_document_signature_help_async(parameters)
        return (found.signatures[0].label, found.active_parameter) if found else None

    async def completions(self, position: types.Position) -> list[str]:
        parameters = types.CompletionParams(self.identifier, position)
        found = await self.client.text_document_completion_async(parameters)
        assert not isinstance(found, types.CompletionList)
        return [item.label for item in found or []]

    async def actions(self, position: types.Position) -> dict[str, str]:
        """The title of each, and the text that it leads to."""
        context = types.CodeActionContext([])
        parameters = types.CodeActionParams(
            self.identifier, types.Range(position, position), context
        )
        found = await self.client.text_document_code_action_async(parameters) or []
        return {it.title: self.edited(it.edit) for it in found if isinstance(it, types.CodeAction)}

    async def rename(self, marked: str, name: str) -> str:
        parameters = types.RenameParams(self.identifier, self.at(marked), name)
        return self.edited(await self.client.text_document_rename_async(parameters))


def places(found: object) -> list[tuple[str, int]]:
    """The name of each location's file, and its line, from 1."""
    locations = found if isinstance(found, Sequence) else []
    return [(it.uri.rsplit("/", 1)[1], it.range.start.line + 1) for it in locations]


async def program(client: LanguageClient, folder: Path) -> Document:
    (folder / "twice.rexx").write_text("return 2 * arg(1)\n")
    (folder / "helper.rexx").write_text("/* REXX */\nsay twice(1)\n")
    return await Document.open(client, folder / "main.rexx", PROGRAM)


async def test_diagnostics_follow_edits(client: LanguageClient, tmp_path: Path) -> None:
    document = await program(client, tmp_path)
    assert document.codes == []
    end = document.text.index("total\nsay")
    await document.replace(end, end + len("total"), "totl")
    [diagnostic] = client.diagnostics[document.uri]
    assert (diagnostic.code, document.of(diagnostic.range)) == ("L001", "totl")
    assert diagnostic.range.start.character == 18
    await document.replace(end, end + len("totl"), "(")
    assert document.codes == ["E36"]
    client.text_document_did_close(types.DidCloseTextDocumentParams(document.identifier))
    await document.settle()
    assert document.codes == []


@with_server
async def fresh(lsp_client: LanguageClient) -> AsyncIterator[None]:
    yield
    await lsp_client.shutdown_session()


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 13), ("utf-16", 10), ("utf-32", 9)])
async def test_columns_count_the_agreed_units(
    fresh: LanguageClient, tmp_path: Path, encoding: str, column: int
) -> None:
    general = types.GeneralClientCapabilities(position_encodings=[encoding])
    parameters = types.InitializeParams(types.ClientCapabilities(general=general))
    assert (await fresh.initialize_session(parameters)).capabilities.position_encoding == encoding
    document = await Document.open(fresh, tmp_path / "a", "nop\r\nsay 'é😀' left(1)\r\n")
    assert fresh.diagnostics[document.uri][0].range.start == types.Position(1, column)


async def test_definitions_and_references(client: LanguageClient, tmp_path: Path) -> None:
    document = await program(client, tmp_path)
    assert await document.definition(document.at("call a|dd")) == [("main.rexx", 9)]
    assert await document.definition(document.at("on |syntax")) == [("main.rexx", 15)]
    assert await document.definition(document.at("total + |amount")) == [("main.rexx", 10)]
    assert await document.definition(document.at("tw|ice")) == [("twice.rexx", 1)]
    assert await document.definition(document.at("%hel|per")) == [("helper.rexx", 1)]
    shared = await document.references(document.at("say |total"))
    assert [line for _, line in shared] == [3, 4, 5, 5, 9, 11, 11]
    assert await document.references(document.at("return |total")) == [("main.rexx", 14)] * 2
    assert await document.references(document.at("|add:")) == [("main.rexx", 4), ("main.rexx", 9)]
    uses = await document.references(document.at("|twice"))
    assert uses == [("twice.rexx", 1), ("main.rexx", 5), ("helper.rexx", 2)]


async def test_outline(client: LanguageClient, tmp_path: Path) -> None:
    document = await program(client, tmp_path)
    parameters = types.DocumentSymbolParams(document.identifier)
    symbols = await client.text_document_document_symbol_async(parameters) or []
    found = [(it.name, it.range.end.line) for it in symbols if isinstance(it, types.DocumentSymbol)]
    assert found == [("add", 11), ("other", 13), ("syntax", 14)]


async def test_hover(client: LanguageClient, tmp_path: Path) -> None:
    extra = (
        "'EXECIO 0 DISKW OUT'; address isredit '(N) = LINENUM .A'\nsay stream(f, 'c', 'flush')\n"
    )
    document = await Document.open(client, tmp_path / "a", extra + PROGRAM)
    for marked, words in [
        ("len|gth", "LENGTH(string)"),
        ("call |add", "add(amount, note)"),
        ("call |add", "Adds to the total."),
        ("parse |arg", "PARSE [UPPER]"),
        ("on |syntax", "Raised by any error"),
        ("exit |rc", "return code"),
        ("EXE|CIO", "records of a DD"),
        ("LINE|NUM", "labelled line"),
        ("fl|ush", "buffered"),
    ]:
        assert words in await document.hover(document.at(marked)), marked
    assert await document.hover(document.at("Ad|ds")) == ""


async def test_help_while_a_clause_is_typed(client: LanguageClient, tmp_path: Path) -> None:
    text = PROGRAM.replace(
        "exit\n", "say substr(left(a, 1),\n\ncall add 1, (2\nsignal \nsay to\n'ALL", 1
    )
    document = await Document.open(client, tmp_path / "a", text)
    substr = "SUBSTR(string, start [, length] [, pad])"
    assert await document.signature(document.at("(a, 1),|")) == (substr, 1)
    assert await document.signature(document.at("left(|a")) == ("LEFT(string, length [, pad])", 0)
    assert await document.signature(document.at("1, (2|")) == ("add(amount, note)", 1)
    assert await document.signature(document.at("say to|\n")) is None
    assert await document.completions(document.at("signal |\n")) == ["add", "other", "syntax"]
    assert {"total", "translate", "add"} <= set(
        await document.completions(document.at("say to|\n"))
    )
    assert "NOVALUE" in await document.completions(document.at("on |syntax"))
    assert "ALLOCATE" in await document.completions(document.at("'ALL|"))
    assert await document.completions(document.at("/* RE|XX")) == []


def numbered(*lines: str) -> str:
    return "".join(f"{line:72}{number:06}00\n" for number, line in enumerate(lines, 1))


async def test_quick_fixes_keep_numbers(client: LanguageClient, tmp_path: Path) -> None:
    (tmp_path / "rexx-aot.toml").write_text("[check]\nsaa = true\n")
    lines = ["/* REXX */", "count =", "say count /= 1 lenght(count)"]
    document = await Document.open(client, tmp_path / "a", numbered(*lines))
    assert document.codes == ["S006", "S016", "L002"]
    actions = await document.actions(document.at("|/="))
    assert actions["Write \\ for the slash"] == document.text.replace("/=", "\\=")
    assert actions["Write length"] == document.text.replace("lenght", "length")
    allowed = numbered(*lines[:2], lines[2] + " /* rexx-aot: allow S016 */")
    assert actions["Allow S016 slash-not on this line"] == allowed
    mended = numbered(lines[0], "count = ''", lines[2].replace("/=", "\\="))
    assert actions["Apply every fix that keeps the meaning"] == mended


async def test_rename(client: LanguageClient, tmp_path: Path) -> None:
    document = await program(client, tmp_path)
    renamed = PROGRAM.replace("call add", "call sum").replace("add:", "sum:")
    assert await document.rename("call |add", "sum") == renamed
    trapped = PROGRAM.replace("on syntax", "on syntax name oops").replace("syntax:", "oops:")
    assert await document.rename("|syntax:", "oops") == trapped
    for marked, name in [("|add:", "other"), ("|add:", "length"), ("|add:", "a b"), ("|note", "n")]:
        with pytest.raises(JsonRpcException):
            await document.rename(marked, name)
    await document.replace(0, 0, "interpret 'call add 1'\n")
    with pytest.raises(JsonRpcException, match="A string names ADD"):
        await document.rename("|add:", "sum")


async def test_an_included_file_is_seen_in_its_exec(client: LanguageClient, tmp_path: Path) -> None:
    main, part = "call show\nexit\noops: exit\n/*%INCLUDE part */\n", "show: signal oops\n"
    (tmp_path / "main.rexx").write_text(main)
    (tmp_path / "part.rexx").write_text(part)
    fragment = await Document.open(client, tmp_path / "part.rexx", part)
    assert fragment.codes == []
    assert await fragment.definition(fragment.at("|oops")) == [("main.rexx", 3)]
    await fragment.replace(0, 0, "\n")
    whole = await Document.open(client, tmp_path / "main.rexx", main)
    assert await whole.definition(whole.at("|show")) == [("part.rexx", 2)]
    assert await whole.definition(whole.at("INCLUDE |part")) == [("part.rexx", 1)]


async def test_faulty_settings_are_shown(client: LanguageClient, tmp_path: Path) -> None:
    (tmp_path / "rexx-aot.toml").write_text("dialekt = 'cms'\n")
    document = await Document.open(client, tmp_path / "a", "/*%INCLUDE none */\nsay left(1)\n")
    messages = [diagnostic.message for diagnostic in client.diagnostics[document.uri]]
    assert "unknown key" in messages[0] and "cannot find" in messages[1]
    assert document.codes[2:] == ["W001"]


async def test_it_stays_up_on_broken_text(client: LanguageClient, tmp_path: Path) -> None:
    (tmp_path / "rexx-aot.toml").write_text("[check]\nsaa = true\n")
    document = await program(client, tmp_path)
    pieces = [
        *"'\"(),;:\n\n\0😀¬~=. ",
        "/*",
        "*/",
        "do ",
        "end",
        "upper a",
        "x/=",
        "call ",
        "\ufeff",
    ]
    chance = random.Random(1)
    for _ in range(300):
        start = chance.randint(0, len(document.text))
        end = min(start + chance.choice([0, 0, 1, 4]), len(document.text))
        await document.replace(start, end, chance.choice(pieces))
        assert not any("Internal" in it.message for it in client.diagnostics[document.uri])
        near = document.position(chance.randint(0, len(document.text)))
        position = chance.choice([near, near, near, types.Position(chance.randint(0, 99), 999)])
        for request in (document.hover, document.definition, document.references):
            await request(position)
        await document.signature(position)
        await document.actions(position)
        if chance.random() < 0.2:
            await document.completions(position)
    await document.replace(0, len(document.text), "/* REXX */\nsay left(1)\n")
    assert document.codes == ["W001"]
