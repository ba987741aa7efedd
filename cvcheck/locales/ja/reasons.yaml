# The usual reasons that the operating system, PyYAML and jsonschema give, which come in English only.
# Each key is a regular expression for a whole reason. The first that matches is used.

# The operating system.
'No such file or directory': 'ファイルまたはフォルダーがありません'
'no such folder': 'フォルダーがありません'
'Permission denied|Access is denied': 'アクセスが拒否されました'
'Operation not permitted': 'この操作は許可されていません'
'Is a directory': 'フォルダーが指定されています'
'Not a directory': 'パスの途中がフォルダーではありません'
'File exists': '同じ名前のファイルがあります'
'File name too long': 'ファイル名が長すぎます'
'File too large': 'ファイルが大きすぎます'
'No space left on device|Disk quota exceeded': 'ディスクの空き容量がありません'
'Read-only file system': '読み取り専用の場所です'
'Too many levels of symbolic links': 'リンクが循環しています'
'Input/output error': '入出力エラーが発生しました'
'Invalid argument': '名前または操作が正しくありません'
'Device or resource busy': '他のプログラムが使用中です'
'File is not a zip file': 'zip 形式のファイルではありません'

# PyYAML, with and without libyaml.
"(?:did not|could not) find expected ('.')": '必要な \1 がありません'
"did not find expected ('.') or ('.')": '必要な \1 または \2 がありません'
"expected ('.') or ('.'), but got .+": '必要な \1 または \2 がありません'
'did not find expected key|expected <block end>, but found .+': '必要なキーがありません'
"did not find expected '-' indicator": "リストの '-' がありません"
'did not find expected node content|expected the node content, .+': '必要な値がありません'
"did not find expected <document start>|expected '<document start>', .+": '文書の終わりの後に続きがあります'
'(?:did not find )?expected alphabetic or numeric character.*': '英数字の名前が必要です'
'(?:did not find )?expected (?:a )?comment or (?:a )?line break.*': 'ここで改行が必要です'
'did not find expected hexdecimal number|expected escape sequence of .+': 'エスケープに 16 進数が必要です'
'mapping values are not allowed (?:here|in this context)': "ここには ':' を書けません"
'mapping keys are not allowed (?:here|in this context)': 'ここにはキーを書けません'
'(?:block )?sequence entries are not allowed (?:here|in this context)': "ここにはリストの '-' を書けません"
'found character (?:.+ )?that cannot start any token': '先頭に使えない文字があります'
'found a tab character .+': '字下げにタブがあります'
'found unexpected end of stream': '途中でファイルが終わっています'
'found unexpected document (?:indicator|separator)': '途中に文書の区切りがあります'
'found unknown escape character.*': '不明なエスケープ文字があります'
'found invalid Unicode character escape code': 'エスケープが文字を表していません'
"found unexpected ':'": "予期しない ':' があります"
'while parsing a (?:block|flow) mapping': '「キー: 値」の並び'
'while parsing a (?:block collection|flow sequence)': 'リスト'
'while parsing a (?:block|flow) node|while scanning a (?:plain|block) scalar': '値'
'while (?:scanning|parsing) a (?:double-)?quoted scalar': '引用符で囲んだ文字列'
'while scanning a simple key': 'キー'
'while scanning an (?:alias|anchor)': 'エイリアスまたはアンカー'
'while scanning for the next token': '記述'

# jsonschema.
'(.+) has non-unique elements': '\1 に重複があります'
'(.+) is too long': '\1 は長すぎます'
'(.+) is too short': '\1 は短すぎます'
'(.+) should be non-empty': '\1 は空にできません'
'(.+) has too many properties': '\1 はキーが多すぎます'
'(.+) does not match (.+)': '\1 は \2 の形式ではありません'
'(.+) is not a multiple of (.+)': '\1 は \2 の倍数ではありません'
'(.+) is not valid under any of the given schemas': '\1 はどの書き方にも当てはまりません'
'(.+) is valid under each of .+': '\1 は複数の書き方に当てはまります'
'(.+) should not be valid under .+': '\1 は指定できません'
'(.+) was expected': '\1 でなければなりません'
