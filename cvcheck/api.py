"""The main job: from paths to a result."""

import datetime
import os
from collections.abc import Iterable, Sequence

from cvcheck.base import progress
from cvcheck.base.files import Files, Source
from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Location, Problem
from cvcheck.engine.evaluating import Policy, evaluate
from cvcheck.hooks.blaming import blame
from cvcheck.hooks.registry import Registry
from cvcheck.model.joints import Joint
from cvcheck.model.results import JointResult
from cvcheck.model.rule_sets import RuleSet
from cvcheck.model.runs import Result, Specification
from cvcheck.rulesets.assembling import load_rule_set
from cvcheck.rulesets.loading import DEFAULT, Reference, resolve
from cvcheck.specifications.projects import Discovery, Projects
from cvcheck.specifications.reader import SpecificationReader

PathLike = str | os.PathLike[str]
NO_JOINTS = coded("run.no-joints", "No joints were found.")


def check(
    paths: PathLike | Iterable[PathLike],
    *,
    rules: Iterable[PathLike] = (),
    plugins: Iterable[object] = (),
    date: datetime.date | None = None,
    waivers: bool = True,
    fail_on_warning: bool = False,
    fail_on_open: bool = False,
    allow_paths: Iterable[PathLike] = (),
    base: PathLike = ".",
) -> Result:
    """Check specification files and folders.

    Bad input raises nothing: it is in `Result.problems`, and makes the verdict 'error'.

    `rules` are rule files or set names, applied after those of the project's configuration. `plugins` are
    Python files, or objects with hooks. `date` is the day on which waivers are judged, by default today.
    `allow_paths` are folders outside the project that files may refer to. Paths are shown from `base`.
    """
    policy = Policy(date or datetime.date.today(), waivers, fail_on_warning, fail_on_open)
    try:
        workspace = Workspace(rules=rules, plugins=plugins, allow_paths=allow_paths, base=base)
    except InputError as error:
        return Result((), error.problems, policy.date)
    return workspace.check(listed(paths), policy)


def listed(paths: PathLike | Iterable[PathLike]) -> list[PathLike]:
    """One path or several, as a list."""
    return [paths] if isinstance(paths, str | os.PathLike) else list(paths)


class Workspace:
    """The plugins, files and rule sets of one run. Raises `InputError` if a plugin is broken."""

    def __init__(
        self,
        *,
        rules: Iterable[PathLike] = (),
        plugins: Iterable[object] = (),
        allow_paths: Iterable[PathLike] = (),
        base: PathLike = ".",
    ) -> None:
        self.registry = Registry([plugins] if isinstance(plugins, str | os.PathLike) else plugins)
        self.files = Files(os.fspath(base), listed(allow_paths))
        self.projects = Projects(self.files)
        self._rules = [self._reference(each) for each in listed(rules)]

    def _reference(self, name: PathLike) -> Reference:
        return str(name) if name == DEFAULT or name in self.registry.rule_sets else self.projects.source(name)

    def rule_set(self, also: PathLike | None = None) -> RuleSet:
        """The rules in force in the current folder, with one more file or set if it is not among them."""
        return self._load(self.projects.of(os.getcwd()).configuration, [self._reference(also)] if also else [])

    def _load(self, configuration: str | None, more: Sequence[Reference] = ()) -> RuleSet:
        return load_rule_set([*self._configured(configuration), *more], self.registry, self.files, self._rules)

    def _reader(self, folder: str) -> SpecificationReader:
        configuration = self.projects.of(folder).configuration

        return self.files.once(
            ("rules", configuration), lambda: SpecificationReader(self._load(configuration), self.registry, self.files)
        )

    def _configured(self, path: str | None) -> list[Reference]:
        if path is None or "rules" not in (configuration := self.projects.configuration(path)):
            return []
        names = configuration.child("rules")
        return [
            resolve(name, names.source, names.at(i), self.registry, self.files) for i, name in enumerate(names.data)
        ]

    def check(self, paths: Sequence[PathLike], policy: Policy) -> Result:
        self.files.absolute_names = any(map(os.path.isabs, paths))
        found = Discovery(paths, self.files, self.projects)
        problems = found.problems
        if not found.sources and not problems:
            where = Location(self.files.name(os.path.abspath(paths[0]))) if paths else None
            remedy = say("A specification is a .yaml file that starts with 'cvcheck: 1'. 'cvcheck init' writes one.")
            problems.append(Problem(where, NO_JOINTS, remedy))
        specifications = []
        for source in progress.track(found.sources, say("Checking"), len(found.sources), say("files")):
            own: list[Problem] = []
            try:
                specifications.append(self.check_file(source, self._reader(os.path.dirname(source.path)), policy, own))
            except InputError as error:
                own.extend(error.problems)
            problems.extend(sorted(own, key=lambda problem: problem.location or ()))
        used = tuple(self.files.used.values())
        unique = tuple(dict.fromkeys(problems))
        return Result(
            tuple(specifications), unique, policy.date, used, found.passed_over, self.registry, self.files.base
        )

    def check_file(
        self, source: Source, reader: SpecificationReader, policy: Policy, problems: list[Problem]
    ) -> Specification:
        """Check one specification. Faults are added to `problems`, or raised if they leave nothing to check."""
        project, attachments, joints = reader.read(source, problems)
        results = tuple(
            self._evaluate(joint, reader.rule_set, policy)
            for joint in progress.track(joints, say("Evaluating"), len(joints), say("joints"))
        )
        return Specification(self.files.used[source.path], project, attachments, reader.rule_set, results)

    def _evaluate(self, joint: Joint, rule_set: RuleSet, policy: Policy) -> JointResult:
        result = evaluate(joint, rule_set.programs[joint.material_class], policy)
        summarise = self.registry.classes[joint.material_class].summarise
        if summarise is None or result.verdict == "error":
            return result
        with blame(self.registry.owner_of_class(joint.material_class), say("summarising this joint"), joint.location):
            notes, details = summarise(result)
        return result._replace(notes=(*result.notes, *notes), details=details)
