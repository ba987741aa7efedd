diff.ambiguous-side:
  fault: "{name} is both a path and a git revision."
  remedy: Write {path} for the path, or {revision} for the revision.
diff.ambiguous-revision:
  fault: "{name} is the name of several git references, such as a branch and a tag."
  remedy: Put heads/ or tags/ before it.
diff.git-refused:
  fault: "git refused: {reason}"
  remedy: Mend that, or compare two folders.
diff.no-git:
  fault: git is needed to read a revision.
  remedy: Install it, or compare two folders.
diff.no-result:
  fault: "{joint}: {message}"
diff.not-in-revision:
  fault: The revision {revision} has no {path}.
  remedy: Check the path.
diff.outside-repository:
  fault: "{name} leads outside the repository."
  remedy: Name a path inside it.
diff.unknown-side:
  fault: "{name} is not a file, a folder or a git revision."
  remedy: Check the name; in CI, fetch the revision first.
diff.unreadable-revision:
  fault: git could not read the revision {revision}.
