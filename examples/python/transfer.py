"""Which residue of the lamprey's globin corresponds to A60 of the shark's, and which columns of a family are sure?"""

from pathlib import Path

import robustalign

examples = Path(__file__).parent.parent
shark, lamprey = (robustalign.read(examples / name)[0] for name in ("myoglobin.fa", "lamprey.fa"))

found = robustalign.align(shark, lamprey, pam_range=(120, 250))
print(f"related: {found.related:.2f}; {found.count} alignments share {len(found.core)} pairs")
partner, chance = found.partners(59)[0]  # positions count from 0
print(f"A60 corresponds to {lamprey.sequence[partner]}{partner + 1}, with probability {chance:.2f}")

family = robustalign.msa(robustalign.read(examples / "globins.fa"))
print(f"{(family.column_confidence >= 0.9).sum()} of {len(family.rows[0])} columns are sure")
