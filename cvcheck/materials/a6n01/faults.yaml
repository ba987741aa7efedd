a6n01.ambiguous-kissing-bond:
  fault: "'kissing_bond_free' is '{typed}', which is read as: {meaning}. It can be taken the other way round."
  remedy: Write true if the weld is free of kissing bonds, and false if that is not known.
