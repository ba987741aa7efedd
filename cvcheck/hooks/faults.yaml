plugin.failed:
  fault: "The plugin {plugin} failed while {doing}: {error}."
  remedy: Repair or remove the plugin.
plugin.failed/file-line:
  fault: "The plugin {plugin} failed while {doing}: {error} ({file}:{line})."
  remedy: Repair or remove the plugin.
plugin.name-clash:
  fault: The plugin {plugin} brings the {kind} {name}, as does {other}.
  remedy: Rename one of them.
plugin.no-hooks:
  fault: The plugin {plugin} has no hooks.
  remedy: Put @cvcheck.hookimpl above each hook.
plugin.reserved-name:
  fault: A plugin cannot have the name {name}.
  remedy: Rename the plugin.
plugin.unknown-hook:
  fault: The plugin {plugin} implements the unknown hook {hook}.
plugin.unknown-rule-set:
  fault: The plugin {plugin} names the unknown rule set {name}.
plugin.unmarked-hook:
  fault: The plugin {plugin} has {hook} unmarked.
  remedy: Put @cvcheck.hookimpl above each hook.
plugin.unknown-term:
  fault: The plugin {plugin} adds words to {term}, which is not a term of the vocabulary.
