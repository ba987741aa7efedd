"""The main job: from paths to a result."""

import datetime
import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

from cvcheck.base.files import Files, Source
from cvcheck.base.language import say
from cvcheck.base.output import track
from cvcheck.base.problems import InputError, Location, Problem, fault
from cvcheck.engine.evaluate import Policy, evaluate
from cvcheck.engine.signoff import Answers, stray_rejections
from cvcheck.hooks.registry import Registry, blame
from cvcheck.model.joints import Joint
from cvcheck.model.results import JointResult, ReviewBook
from cvcheck.model.rules import RuleSet
from cvcheck.model.runs import Result, RunFindings, Specification, Strictness, with_shared_tables
from cvcheck.parsing.fields import Fields
from cvcheck.rulesets.load import DEFAULT, Reference, load_rule_set, resolve
from cvcheck.specifications.discovery import Discovery, Listed, find_misnamed, unused_workbooks
from cvcheck.specifications.glossary import in_words_of_sheets
from cvcheck.specifications.projects import Projects, Settings, fails_on_warning, project_cut_off, read_settings
from cvcheck.specifications.reader import SpecificationReader
from cvcheck.tables.vocabulary import with_words

PathLike = str | os.PathLike[str]


def check(
    paths: PathLike | Iterable[PathLike],
    *,
    rules: Iterable[PathLike] = (),
    plugins: Iterable[object] = (),
    date: datetime.date | None = None,
    waivers: bool = True,
    fail_on_warning: bool = False,
    fail_on_open: bool = False,
    fail_on_looser: bool = False,
    allow_paths: Iterable[PathLike] = (),
    base: PathLike = ".",
    verdict_only: bool = False,
    leave_out: Iterable[PathLike] = (),
) -> Result:
    """Check specification files and folders.

    Bad input raises nothing: it is in `Result.problems`, and makes the verdict 'error'.

    `rules` are rule files or set names, applied after those of the project's configuration. `plugins` are
    Python files, or objects with hooks. `date` is the day on which waivers are judged, by default today.
    `allow_paths` are folders outside the project that files may refer to. Paths are shown from `base`.
    The `fail_on_…` arguments add to what the project files ask for. `verdict_only` has no effect.
    The search of a folder passes over the files and folders in `leave_out`.
    """
    policy = Policy(date or datetime.date.today(), waivers, fail_on_warning, fail_on_open)
    try:
        workspace = Workspace(rules=rules, plugins=plugins, allow_paths=allow_paths, base=base)
    except InputError as error:
        return Result((), error.problems, policy.date)
    return workspace.check(listed(paths), policy, fail_on_looser=fail_on_looser, leave_out=listed(leave_out))


def listed(paths: PathLike | Iterable[PathLike]) -> list[PathLike]:
    """One path or several, as a list."""
    return [paths] if isinstance(paths, str | os.PathLike) else list(paths)


def _in_real_folder(path: PathLike) -> str:
    folder, name = os.path.split(os.path.abspath(path))
    return os.path.join(os.path.realpath(folder), name)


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

    def check(
        self,
        paths: Sequence[PathLike],
        policy: Policy,
        *,
        fail_on_looser: bool = False,
        leave_out: Iterable[PathLike] = (),
    ) -> Result:
        """Check the specifications that the paths stand for, each under the rules of its own project."""
        flags = Strictness(policy.fail_on_warning, policy.fail_on_open, fail_on_looser)
        self.files.absolute_names = any(map(os.path.isabs, paths))
        found = Discovery(paths, self.files, self.projects, set(map(_in_real_folder, leave_out)))
        problems = found.problems
        if not found.sources and not problems:
            where = Location(self.files.name(os.path.abspath(paths[0]))) if paths else None
            problems.append(Problem(where, fault("run.no-joints")))
        specifications = []
        for source in track(found.sources, say("Checking"), len(found.sources), say("files")):
            own: list[Problem] = []
            try:
                specifications.append(self._check_in_project(source, policy, flags, own))
            except InputError as error:
                own.extend(error.problems)
            problems.extend(sorted(own, key=lambda problem: problem.location or ()))
        problems.extend(problem for path, problem in found.unreadable.items() if not self._may_stay_unread(path))
        findings = RunFindings()
        for each in specifications:
            classes = {joint.joint.material_class for joint in each.joints}
            self.judge_set_up(os.path.dirname(each.file.path), each.rule_set, classes, flags, findings)
        for doubt in self.files.doubts():
            findings.warn(doubt, fails=any(each.strictness.fail_on_warning for each in specifications))
        self.seek_misnamed(found.folders, [os.path.dirname(each.path) for each in found.sources], flags, findings)
        if not problems:  # or else a joint or a link may be missing for another reason
            for warning in self._lost_answers(specifications, found.folders, policy.date):
                findings.warn(warning, fails=any(each.strictness.fail_on_warning for each in specifications))
        result = Result(
            specifications=tuple(specifications),
            problems=tuple(dict.fromkeys(problems)),
            date=policy.date,
            files=tuple(self.files.used.values()),
            passed_over=found.passed_over,
            registry=self.registry,
            base=self.files.base,
            warnings=findings.warnings,
            failures=findings.failures,
        )
        return in_words_of_sheets(with_shared_tables(result), self.files)

    def check_file(
        self,
        source: Source,
        reader: SpecificationReader,
        policy: Policy,
        problems: list[Problem],
        review_files: Sequence[Source] | None = None,
    ) -> Specification:
        """Check one specification. Faults are added to `problems`, or raised if they leave nothing to check.

        `review_files` are the checklist workbooks of its project. By default they are those that project files
        under the base folder name, as in an unpacked package.
        """
        with with_words(self.registry.words):
            contents = reader.read(source, problems)
        named = self._enclosed_review_files(source) if review_files is None else review_files
        books = self._review_books([contents.review_file, *named], policy.date, problems)
        answers = Answers(entry for book in books for entry in book.entries)
        rule_set, joints = reader.rule_set, contents.joints
        results = [
            self._evaluate(answers.added_to(joint, rule_set.programs[joint.material_class]), rule_set, policy)
            for joint in track(joints, say("Evaluating"), len(joints), say("joints"))
        ]
        problems.extend(book.absence for book in books if not book.exists)
        file = self.files.used[source.path]
        return Specification(file, contents.project, contents.attachments, rule_set, tuple(results), review_books=books)

    def rule_set(self, also: PathLike | None = None) -> RuleSet:
        """The rules in force in the current folder, with one more file or set if it is not among them."""
        return self._load(self.settings(os.getcwd()), [self._reference(also)] if also else [])

    def rule_set_of(self, folder: str) -> RuleSet:
        """The rules in force for the specifications of a folder."""
        return self._load(self.settings(folder))

    def settings(self, folder: str) -> Settings:
        """What the project files of a folder say. Raises `InputError`."""
        configuration = self.projects.of(folder).configuration
        return self.files.once(("settings", configuration), lambda: read_settings(self.projects, configuration))

    def judge_set_up(
        self, folder: str, rule_set: RuleSet, classes: Collection[str], flags: Strictness, findings: RunFindings
    ) -> None:
        """Add what is doubtful or too loose in the project files and rules under which these classes are checked."""
        settings = self.settings(folder)
        strictness = flags.plus(settings.strictness)
        if settings.warning:
            findings.warn(settings.warning, fails=flags.fail_on_warning or settings.warning_fails)
        if cut_off := self.files.once(("cut off", folder), lambda: project_cut_off(folder, self.files, self.projects)):
            is_asked = strictness.fail_on_warning or fails_on_warning(self.projects, cut_off.configuration)
            findings.warn(cut_off.warning, fails=is_asked)
        has_other_rules = bool(settings.rules or self._rules or self.registry.plugins)
        for name in self.registry.classes:
            if name in classes or has_other_rules:
                with suppress(InputError):  # a set that stands alone need not serve a class that no joint uses
                    for warning in rule_set.programs[name].warnings:
                        findings.warn(warning, fails=strictness.fail_on_warning)
        if strictness.fail_on_looser:
            findings.refuse_looser(rule_set, classes)

    def seek_misnamed(
        self,
        searched: Mapping[str, Sequence[Listed]],
        with_specifications: Iterable[str],
        flags: Strictness,
        findings: RunFindings,
    ) -> None:
        """Add a warning for each project file or specification that its name keeps out of the run."""
        folders = list(dict.fromkeys(with_specifications))
        for folder, warning in find_misnamed(searched, folders, self.files, self.projects):
            below = [each for each in folders if os.path.join(each, "").startswith(os.path.join(folder, ""))]
            concerned = {self.projects.of(each).configuration for each in (folder, *below)}
            is_asked = any(fails_on_warning(self.projects, configuration) for configuration in concerned)
            findings.warn(warning, fails=flags.fail_on_warning or is_asked)

    def _lost_answers(
        self, specifications: Sequence[Specification], searched: Mapping[str, Sequence[Listed]], today: datetime.date
    ) -> Iterator[Problem]:
        """A warning for each rejection that covers no joint, and each answered checklist that is not read."""
        books = {book.source.path: book for each in specifications for book in each.review_books}
        for path, book in books.items():
            readers = [each for each in specifications if path in (one.source.path for one in each.review_books)]
            named_in = os.path.join(self.files.base, (book.source.cited_at or Location("")).file)
            are_all = os.path.realpath(os.path.dirname(named_in)) in searched
            yield from stray_rejections(book, [joint for each in readers for joint in each.joints], are_all=are_all)
        for workbook in unused_workbooks(searched, self.files):
            from cvcheck.specifications.review import unread_answers  # few runs have one

            source = self.projects.source_at(workbook.path)
            if warning := unread_answers(source, workbook.sheets, list(books.values()), today):
                yield warning

    def _may_stay_unread(self, path: str) -> bool:
        """Whether the project says that it holds no joints. One that a joint names has had its own error."""
        with suppress(InputError):
            skipped = self.settings(os.path.dirname(path)).skip_unreadable
            if any(os.path.join(path, "").startswith(os.path.join(each, "")) for each in skipped):
                return True
        return path in self.files.used

    def _reference(self, name: PathLike) -> Reference:
        return str(name) if name == DEFAULT or name in self.registry.rule_sets else self.projects.source(name)

    def _load(self, settings: Settings, more: Sequence[Reference] = ()) -> RuleSet:
        configured = [
            resolve(name, names.source, names.at(index), self.registry, self.files)
            for names in settings.rules
            for index, name in enumerate(names.data)
        ]
        return load_rule_set([*configured, *more], self.registry, self.files, self._rules, settings.required_rules)

    def _reader(self, folder: str) -> SpecificationReader:
        return self.files.once(
            ("rules", self.projects.of(folder).configuration),
            lambda: SpecificationReader(self.rule_set_of(folder), self.registry, self.files),
        )

    def _check_in_project(
        self, source: Source, policy: Policy, flags: Strictness, problems: list[Problem]
    ) -> Specification:
        folder = os.path.dirname(source.path)
        settings = self.settings(folder)
        strictness = flags.plus(settings.strictness)
        policy = policy._replace(fail_on_warning=strictness.fail_on_warning, fail_on_open=strictness.fail_on_open)
        review_files = [self._review_file(file, file.source) for file in settings.naming_reviews]
        checked = self.check_file(source, self._reader(folder), policy, problems, review_files)
        title_block = {**settings.title_block, **checked.project}
        return checked._replace(project=title_block, strictness=strictness, language=settings.language)

    def _review_file(self, project_file: Fields, origin: Source) -> Source:
        return self.files.refer(origin, project_file["review_file"], project_file.at("review_file"))

    def _enclosed_review_files(self, source: Source) -> list[Source]:
        folder, base = os.path.dirname(source.path), self.files.base
        configuration = self.projects.of(folder).configuration
        if configuration is None or not self.files.permits(configuration, base):
            return []
        enclosed = [file for file in self.settings(folder).naming_reviews if self.files.permits(file.source.path, base)]
        return [self._review_file(file, file.source._replace(root=base)) for file in enclosed]

    def _review_books(
        self, sources: Iterable[Source | None], today: datetime.date, problems: list[Problem]
    ) -> tuple[ReviewBook, ...]:
        books = []
        for source in {each.path: each for each in sources if each}.values():
            from cvcheck.specifications.review import load_review_book  # few runs have one

            try:
                books.append(load_review_book(source, self.files, today))
            except InputError as error:
                problems.extend(error.problems)
        return tuple(books)

    def _evaluate(self, joint: Joint, rule_set: RuleSet, policy: Policy) -> JointResult:
        result = evaluate(joint, rule_set.programs[joint.material_class], policy)
        summarise = self.registry.classes[joint.material_class].summarise
        if summarise is None or result.verdict == "error":
            return result
        with blame(self.registry.owner_of_class(joint.material_class), say("summarising this joint"), joint.location):
            notes, details = summarise(result)
        return result._replace(notes=(*result.notes, *notes), details=details)
