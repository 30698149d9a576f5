"""Which source serves each template path: the study's own, a built-in one, or what a released path has become."""

from collections.abc import Mapping, Sequence

from jinja2 import BaseLoader, Environment, FileSystemLoader

from partscount.analysis import Analysis
from partscount.files import data_folder

_BUILT_IN = "built-in/"
_PREDICTION, _FINAL = "chapters/prediction.html", "chapters/final.html"
_SHEET, _DECISION = "front/sheet.html", "front/decision.html"
_LAST_APPENDIX, _APPENDICES = "chapters/appendix.html", "chapters/appendices.html"
# By the names that `leave_out` takes. An analysis's name stands for its own two. The findings always stay.
_CHAPTERS = {
    "contents": ("front/contents.html",),
    "definitions": ("chapters/definitions.html",),
    "prediction": (_PREDICTION,),
    "rates": ("prediction/rates.html",),
    "final": (_FINAL,),
    "appendices": (_APPENDICES, "appendices/inputs.html"),
    "assumed": ("appendices/assumed.html",),
    "workings": ("appendices/workings.html",),
    "sources": ("appendices/sources.html",),
    "inputs": ("appendices/inputs.html",),
}


class Templates(BaseLoader):
    """An own template replaces the built-in one of its path, which stays within reach as "built-in/PATH"."""

    def __init__(self, own: Mapping[str, str], analyses: Sequence[Analysis], left_out: Sequence[str]) -> None:
        self._own = own
        self._left_out = {
            path for name in left_out for path in _CHAPTERS.get(name, (f"{name}/chapter.html", f"{name}/appendix.html"))
        }
        self._folder = data_folder("templates")
        self._built_in = FileSystemLoader(self._folder)
        self._loaded: set[str] = set()
        self._before: dict[str, str] = {}
        self._after: dict[str, str] = {}
        self._successors: dict[str, list[str]] = {}
        for analysis in analyses:
            for former, file in analysis.former_templates.items():
                self._successors.setdefault(former, []).append(f"{analysis.name}/{file}")

    def serving(self, path: str) -> str:
        """The path itself, or the former one under which the study replaces it."""
        formers = (former for former, paths in self._successors.items() if path in paths and former in self._own)
        return path if path in self._own else next(formers, path)

    def of_analyses(self, file: str, analyses: Sequence[Analysis]) -> list[str]:
        """The path of that file in each analysis that has one. A former path that stood for two comes once."""
        paths = dict.fromkeys(self.serving(f"{analysis.name}/{file}") for analysis in analyses)
        return [path for path in paths if path in self._own or (self._folder / path).is_file()]

    def add_unreached(self, sections: Sequence[str], chapters: Sequence[str]) -> bool:
        """After a pass, gives a place to those that it did not reach, since an older template cannot know of them.

        Sections end the chapter "Prediction", and chapters come before the last. The deciding page follows the sheet,
        and the appendices precede that of the findings. Returns whether there were any.
        """

        def includes(paths: Sequence[str]) -> str:
            return "".join(f'{{% include "{path}" %}}' for path in paths if path not in self._loaded)

        after = {_PREDICTION: includes(sections), _SHEET: includes([_DECISION])}
        before = {_FINAL: includes(chapters), _LAST_APPENDIX: includes([_APPENDICES])}
        self._after, self._before = after | self._after, before | self._before
        return any([*after.values(), *before.values()])

    def get_source(self, environment: Environment, template: str) -> tuple[str, str | None, None]:
        self._loaded.add(template.removeprefix(_BUILT_IN))
        source, file, _ = self._source(environment, template)
        before, after = self._before.get(template, ""), self._after.get(template, "")
        if template == _PREDICTION:  # Its sections go with it.
            source, after = source + after, ""
        return before + self._unless_left_out(template, source) + after, file, None

    def _unless_left_out(self, path: str, source: str) -> str:
        """It is still rendered, so that the outline knows what a reference to it means."""
        is_left_out = self._left_out.issuperset(self._successors.get(path, [path]))
        return f"{{% call outline.leave_out() %}}{source}{{% endcall %}}" if is_left_out else source

    def _source(self, environment: Environment, template: str) -> tuple[str, str | None, None]:
        if (path := self.serving(template)) in self._own:
            # With its path as the file name, a traceback leads back to the template's line.
            return self._own[path], path, None
        path = template.removeprefix(_BUILT_IN)
        found = {one: self._built_in.get_source(environment, one) for one in self._successors.get(path, [path])}
        sources = (source if one == path else self._unless_left_out(one, source) for one, (source, *_) in found.items())
        return "".join(sources), next(iter(found.values()))[1], None
