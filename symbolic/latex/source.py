r"""A LaTeX file as tokens, with its \input files read and its own macros expanded."""

from dataclasses import dataclass
from pathlib import Path

from symbolic.errors import InputError
from symbolic.files import PathName, decode, read_bytes
from symbolic.latex.tokens import Token, spell, tokenize
from symbolic.limits import LATEX_BYTES, MACRO_TOKENS, NESTING

_DEFINERS = {r"\newcommand", r"\renewcommand", r"\providecommand", r"\DeclareRobustCommand", r"\DeclareMathOperator"}
_END_OF_INPUT = "end of input"


@dataclass(frozen=True)
class _Macro:
    body: list[Token]
    arguments: int = 0
    default: list[Token] | None = None


def read_source(path: PathName) -> list[Token]:
    r"""The tokens of a paper up to \end{document}. \input reads only below the paper's own folder."""
    expander = _Expander(Path(path).parent)
    expander.open(Path(path))
    return expander.run()


def expand(text: str) -> list[Token]:
    """The tokens of LaTeX that comes from no file, and so can read none."""
    expander = _Expander(None)
    expander.pending = tokenize(text)[::-1]
    return expander.run()


class _Expander:
    def __init__(self, folder: Path | None) -> None:
        self.folder = folder
        self.pending: list[Token] = []  # The next token is the last.
        self.macros: dict[str, _Macro] = {}
        self.open_files: list[Path] = []
        self.bytes_read = self.expanded = 0

    def open(self, path: Path) -> None:
        data = read_bytes(path, LATEX_BYTES)
        self.bytes_read += max(len(data), 1000)  # Even an empty file costs time.
        LATEX_BYTES.check(self.bytes_read, path)
        self.open_files.append(path.resolve())
        self.pending += [Token(_END_OF_INPUT), *reversed(tokenize(decode(data, path), str(path)))]

    def run(self) -> list[Token]:
        done = []
        while self.pending:
            token = self.pending.pop()
            name = token.text
            if len(name) == 1:
                done.append(token)
            elif name in self.macros:
                self._use(self.macros[name], token)
            elif name in _DEFINERS:
                self._define(token)
            elif name in (r"\def", r"\gdef", r"\let"):
                self._define_plainly(token)
            elif name in (r"\newenvironment", r"\renewenvironment"):
                self._define_environment(token)
            elif name in (r"\input", r"\include", r"\subfile"):
                self._input(token)
            elif name == r"\iffalse":
                self._skip_false_branch()
            elif name == _END_OF_INPUT:
                self.open_files.pop()
            elif name == r"\end{document}" and len(self.open_files) <= 1:
                break
            else:
                done.append(token.as_text(name.removeprefix("!")))
        return done

    def _peek(self) -> str:
        while self.pending and self.pending[-1].text == " ":
            self.pending.pop()
        return self.pending[-1].text if self.pending else _END_OF_INPUT

    def _until(self, closer: str, owner: Token) -> list[Token]:
        """What follows the opening token, up to the closer outside all braces."""
        self.pending.pop()
        inside, depth = list[Token](), 0
        while self.pending and self.pending[-1].text != _END_OF_INPUT:
            token = self.pending.pop()
            if token.text == closer and not depth:
                return inside
            depth += (token.text == "{") - (token.text == "}")
            inside.append(token)
        raise InputError(f"the argument of {owner.text} is never closed", owner.path, owner.line)

    def _argument(self, owner: Token) -> list[Token]:
        if self._peek() == _END_OF_INPUT:
            raise InputError(f"{owner.text} lacks an argument", owner.path, owner.line)
        return self._until("}", owner) if self._peek() == "{" else [self.pending.pop()]

    def _optional(self, owner: Token) -> list[Token] | None:
        return self._until("]", owner) if self._peek() == "[" else None

    def _signature(self, owner: Token) -> tuple[str, int, list[Token] | None]:
        if self._peek() == "*":
            self.pending.pop()
        name, count = spell(self._argument(owner)), spell(self._optional(owner) or []) or "0"
        if count not in set("0123456789"):
            raise InputError(f"{name} must have from 0 to 9 arguments", owner.path, owner.line)
        return name, int(count), self._optional(owner)

    def _define(self, owner: Token) -> None:
        name, count, default = self._signature(owner)
        body = self._argument(owner)
        if owner.text == r"\DeclareMathOperator":
            body = [*map(owner.as_text, (r"\operatorname", "{")), *body, owner.as_text("}")]
        if owner.text != r"\providecommand" or name not in self.macros:
            self.macros[name] = _Macro(body, count, default)

    def _define_environment(self, owner: Token) -> None:
        name, count, default = self._signature(owner)
        before, after = self._argument(owner), self._argument(owner)
        if name != "proof":  # However an author typesets a proof, it is still one.
            self.macros[rf"\begin{{{name}}}"] = _Macro(before, count, default)
            self.macros[rf"\end{{{name}}}"] = _Macro(after)

    def _define_plainly(self, owner: Token) -> None:
        name = spell(self._argument(owner))
        if owner.text == r"\let":
            if self._peek() == "=":
                self.pending.pop()
            meaning = self._argument(owner)
            if (known := self.macros.get(spell(meaning))) or spell(meaning) != name:
                # The mark stops the primitive from being expanded by a later definition of its name.
                self.macros[name] = known or _Macro([token.as_text("!" + token.text) for token in meaning])
            return
        parameters = ""
        while self._peek() not in ("{", _END_OF_INPUT):
            parameters += self.pending.pop().text
        body, count = self._argument(owner), parameters.count("#")
        # A macro with delimited parameters stays unknown, so a formula that uses it is unreadable, not misread.
        if parameters == "".join(f"#{number + 1}" for number in range(count)):
            self.macros[name] = _Macro(body, count)

    def _use(self, macro: _Macro, use: Token) -> None:
        values = []
        if macro.default is not None:
            given = self._optional(use)
            values.append([use.as_text(token.text) for token in macro.default] if given is None else given)
        values += [self._argument(use) for _ in range(macro.arguments - len(values))]
        result: list[Token] = []
        body = iter(macro.body)
        for token in body:
            if token.text == "#" and (token := next(body, token)).text in map(str, range(1, len(values) + 1)):
                result += values[int(token.text) - 1]
            else:
                result.append(use.as_text(token.text))
            MACRO_TOKENS.check(self.expanded + len(result), use.path, use.line)
        self.expanded += len(result) + 1
        self.pending += reversed(result)

    def _input(self, owner: Token) -> None:
        if self._peek() == "{":
            name = spell(self._argument(owner))
        else:
            name = ""
            while self.pending and len(self.pending[-1].text) == 1 and self.pending[-1].text != " ":
                name += self.pending.pop().text
        if self.folder is None:
            raise InputError(f"{owner.text} needs a source file", owner.path, owner.line)
        try:
            candidates = [self.folder / f"{name}.tex", self.folder / name]
            inside = [path for path in candidates if path.resolve().is_relative_to(self.folder.resolve())]
            path = next((path for path in inside if path.is_file()), None)
        except (OSError, RuntimeError):
            inside, path = candidates, None
        if path is None and inside != candidates:
            raise InputError(f"{owner.text}{{{name}}} is outside the paper's own folder", owner.path, owner.line)
        if path is None:
            raise InputError(f"{owner.text}{{{name}}}: no such file", owner.path, owner.line)
        if path.resolve() in self.open_files:
            raise InputError(f"{owner.text}{{{name}}} reads itself: past the limit on {NESTING.what}", *_at(owner))
        NESTING.check(len(self.open_files) + 1, *_at(owner))
        self.open(path)

    def _skip_false_branch(self) -> None:
        depth = 1
        while depth and self._peek() != _END_OF_INPUT:
            name = self.pending.pop().text
            opens = name.startswith(r"\if") and name not in (r"\iff", r"\ifthenelse")
            depth += opens - (name == r"\fi" or (name == r"\else" and depth == 1))


def _at(token: Token) -> tuple[str | None, int | None]:
    return token.path, token.line
