package.broken-seal:
  fault: "{manifest} or {seal} is changed: they do not agree."
package.cannot-unpack:
  fault: "{file} cannot be unpacked: {reason}."
  remedy: Ask for the package again.
package.compression:
  fault: "{file} is compressed in a way that cvcheck does not use."
package.damaged-file:
  fault: "{file} is changed or damaged."
  remedy: Ask for the package again.
package.extra-file:
  fault: "{file} is extra: the manifest does not list it."
package.extra-joint:
  fault: "{result} has a joint {joint} that is not in {file}."
package.file-changed:
  fault: The file changed while it was being packaged.
  remedy: Try again.
package.input-changed:
  fault: An input changed while it was being packaged.
  remedy: Try again.
package.invalid-manifest:
  fault: "{file} is changed: it is not a valid manifest."
  remedy: Ask for the package again.
package.invalid-result:
  fault: "{file} is not a cvcheck result."
package.joints-unchecked:
  fault: "Joints that could not be recomputed ({count}): {joints}."
package.later-format:
  fault: The package is in format {format}.
  remedy: Upgrade cvcheck.
package.link:
  fault: "{file} is a link."
package.missing-file:
  fault: "{file} is missing."
package.needs-plugin:
  fault: The package needs the plugin {plugin}, version {version}.
  remedy: Install it, or name its file with --plugin.
package.no-joints:
  fault: It has no joints.
  remedy: Ask for the package again.
package.no-verdict:
  fault: "{joint}: {message}"
package.not-portable:
  fault: The package would not verify on another machine.
  remedy: Refer to every file by a relative path that stays inside the project.
package.not-zip:
  fault: This is not a zip file, or it is damaged.
  remedy: Ask for the package again.
package.repeated-file:
  fault: "{file} is in the package twice."
package.several-drives:
  fault: The input files are on more than one drive.
  remedy: Put them under one folder, or package each drive's files apart.
package.too-large:
  fault: The package is larger than the limit of {files} files or {megabytes} MB when unpacked.
package.too-much-input:
  fault: "The package would have {count} files and {megabytes} MB, and the limit is {most_files} files and {most} MB. The largest: {files}."
  remedy: Package the job in parts, or leave out the largest attachments.
package.unchecked-specification:
  fault: "{file} is a specification that the manifest leaves unchecked."
  remedy: Ask for the package again.
package.unportable-name:
  fault: This file's name would not unpack on Windows.
  remedy: >-
    Rename it. Windows forbids \ : " ? * < > | and control characters, a dot or space at the end, a device's name such
    as AUX, CON, NUL, PRN, COM1 or LPT1, and another file's name in a different letter case.
package.unreadable:
  fault: "{file} cannot be read: {reason}."
package.unsafe-path:
  fault: "{file} has a path that could escape the package."
package.wrapped:
  fault: This folder is not the package, but a folder inside it has a manifest.
  remedy: Verify {folder}.
package.wrong-checks:
  fault: "{result} does not have the recomputed verdict and checks of {joint} in {file}."
package.wrong-findings:
  fault: "{result} and {manifest} disagree about {key}."
package.wrong-hash:
  fault: "{file} is changed: it does not match its SHA-256."
package.wrong-value:
  fault: "{result} differs from the recomputed {name} of {joint} in {file}."
package.wrong-verdict:
  fault: "{file} says {claimed}, but the recomputed verdict is {verdict}."
review.not-named:
  fault: The answers in {file} are kept, but are not read. To make them count, name it as 'review_file'.
review.own-content:
  fault: "Writing the checklist again would lose what was added to it: {places}."
  remedy: Move that to the comments, or to another workbook.
review.stray-rejection:
  fault: >-
    The rejection for {subject} is kept, but concerns none of these joints. If a joint was renamed, reject it again
    under its name.
