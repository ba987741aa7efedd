cvcheck.internal-fault:
  fault: "cvcheck has an internal fault: {kind}: {error}."
  remedy: Please report it, with the output of the same command under CVCHECK_DEBUG=1.
example.none:
  fault: There are no examples to run.
  remedy: Add 'examples' to the rules.
init.file-exists:
  fault: "{file} already exists, and is left as it is."
  remedy: Name another file with -o.
init.too-many:
  fault: init writes one file, for one material class.
  remedy: Name at most one of each.
init.unknown-class:
  fault: Unknown material class {name}.
output.same-file:
  fault: Two outputs go to the same file.
  remedy: Give each its own.
cvcheck.system-refused:
  fault: "The system refused to read or write a file: {reason}."
  remedy: Check that the disk and the folder for temporary files have room, and can be written.
open.port-unusable:
  fault: Port {port} cannot be used.
  remedy: Choose another, or leave out --port to take a free one.
open.saved-meanwhile:
  fault: An input was saved while the document was being written, so the document is out of date.
  remedy: Press the button again.
