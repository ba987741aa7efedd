cvcheck_project: 1
rules: [yard.rules.yaml]
