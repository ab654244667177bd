"""The language server."""

import asyncio
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from spec_engine.editing import hover
from spec_engine.editing.completion import completions
from spec_engine.editing.document_index import DocumentIndex
from spec_engine.editing.formatting import formatted
from spec_engine.graph.cache import Cache
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.diagnostics import Diagnostic, SpecError
from spec_engine.language.source import Source, Span
from spec_engine.readers.decoding import plain_lines
from spec_engine.report.provenance import version_of

# A spec is checked once no key has been pressed for this many seconds.
_PAUSE = 0.2
_Sort = types.CompletionItemKind
_SORTS = {
    "field": _Sort.Field,
    "block": _Sort.Struct,
    "choice": _Sort.EnumMember,
    "result": _Sort.Property,
    "rule": _Sort.Module,
    "name": _Sort.Variable,
    "unit": _Sort.Unit,
    "keyword": _Sort.Keyword,
}


class _Editor:
    """The documents that are open, and the translation between an editor's positions and places in a text."""

    def __init__(self, server: LanguageServer) -> None:
        self.server = server
        self.scheduler = Scheduler(Cache())
        self._indexes: dict[str, DocumentIndex] = {}
        self._waiting: dict[str, asyncio.TimerHandle] = {}

    def source(self, uri: str) -> Source:
        path = Path(to_fs_path(uri) or "untitled.mspec")
        return Source(path.name, plain_lines(self.server.workspace.get_text_document(uri).source), path.parent)

    def index(self, uri: str) -> DocumentIndex:
        source = self.source(uri)
        if uri not in self._indexes or self._indexes[uri].source.text != source.text:
            self.scheduler.outputs.age()
            self._indexes[uri] = DocumentIndex(source, self.scheduler)
        return self._indexes[uri]

    def place(self, source: Source, position: types.Position) -> int:
        lines = [f"{line}\n" for line in source.text.split("\n")]
        # An editor may count a character as several units, as UTF-16 does.
        counted = self.server.workspace.position_codec.position_from_client_units(lines, position)
        line = min(counted.line, len(lines) - 1)
        return source.line_starts[line] + min(counted.character, len(lines[line]) - 1)

    def range(self, span: Span) -> types.Range:
        def position(place: int) -> types.Position:
            at = Span(span.source, place, place)
            before = span.source.line_text(at.line)[: at.column - 1]
            return types.Position(at.line - 1, self.server.workspace.position_codec.client_num_units(before))

        return types.Range(position(span.start), position(span.end))

    def location(self, span: Span) -> types.Location:
        path = span.source.folder / Path(span.source.name).name
        return types.Location(path.absolute().as_uri(), self.range(span))

    def check_soon(self, uri: str) -> None:
        """Check a document once the typing has paused."""
        self.forget(uri)
        self._waiting[uri] = asyncio.get_running_loop().call_later(_PAUSE, self.check, uri)

    def forget(self, uri: str) -> None:
        self._indexes.pop(uri, None)
        if waiting := self._waiting.pop(uri, None):
            waiting.cancel()

    def check(self, uri: str) -> None:
        source = self.source(uri)
        try:
            index = self.index(uri)
            source = index.source
            errors = index.errors
        except Exception as error:  # stale errors, or none, would look like a verdict on the text
            errors = [Diagnostic(f"mspec itself failed ({type(error).__name__}: {error})")]
        self.publish(uri, [self._diagnostic(error, source) for error in errors])

    def publish(self, uri: str, diagnostics: list[types.Diagnostic]) -> None:
        self.server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, diagnostics))

    def _diagnostic(self, error: Diagnostic, source: Source) -> types.Diagnostic:
        message = "\n".join(filter(None, [error.message, error.advice, error.note]))
        span = error.span or Span(source, 0, 0)
        related = None
        if span.source is not source:
            # An error in another file is marked where this one names it.
            related = [types.DiagnosticRelatedInformation(self.location(span), error.message)]
            message = f"{span.location}: {message}"
            name = Path(span.source.name).name
            start = source.text.find(name)
            span = Span(source, start, start + len(name)) if start >= 0 else Span(source, 0, 0)
        return types.Diagnostic(
            range=self.range(span),
            message=message,
            severity=types.DiagnosticSeverity.Error,
            source="mspec",
            related_information=related,
        )


def serve() -> None:
    """Answer an editor on standard input and output, until it closes them."""
    server = LanguageServer("mspec", version_of("mspec-engine"), types.TextDocumentSyncKind.Full)
    editor = _Editor(server)
    _follow_documents(server, editor)
    _answer_requests(server, editor)
    server.start_io()


def _follow_documents(server: LanguageServer, editor: _Editor) -> None:

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        editor.check(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        editor.check_soon(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def saved(_: types.DidSaveTextDocumentParams) -> None:
        # The others may import it.
        for document in server.workspace.text_documents.values():
            editor.check_soon(document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        editor.forget(params.text_document.uri)
        editor.publish(params.text_document.uri, [])


def _answer_requests(server: LanguageServer, editor: _Editor) -> None:
    @server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=[".", ":", '"']))
    def complete(params: types.CompletionParams) -> list[types.CompletionItem]:
        source = editor.source(params.text_document.uri)
        place = editor.place(source, params.position)
        start, offers = completions(source, place, editor.scheduler)
        word = editor.range(Span(source, start, place))
        return [
            types.CompletionItem(
                offer.label,
                kind=_SORTS[offer.sort],
                detail=offer.help or None,
                text_edit=types.TextEdit(word, offer.text or offer.label),
            )
            for offer in offers
        ]

    @server.feature(types.TEXT_DOCUMENT_HOVER)
    def hovered(params: types.HoverParams) -> types.Hover | None:
        index = editor.index(params.text_document.uri)
        text = hover.hover(index, editor.place(index.source, params.position))
        return types.Hover(types.MarkupContent(types.MarkupKind.PlainText, text)) if text else None

    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    def definition(params: types.DefinitionParams) -> types.Location | None:
        index = editor.index(params.text_document.uri)
        span = hover.definition(index, editor.place(index.source, params.position))
        if span and span.source is index.source:
            return types.Location(params.text_document.uri, editor.range(span))
        return editor.location(span) if span else None

    @server.feature(types.TEXT_DOCUMENT_FORMATTING)
    def format_all(params: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
        source = editor.source(params.text_document.uri)
        try:
            return [types.TextEdit(editor.range(Span(source, 0, len(source.text))), formatted(source))]
        except SpecError:
            return None
