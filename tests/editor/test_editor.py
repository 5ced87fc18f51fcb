"""What rust-analyzer can do in rules.rs. Run it with .ci/editor."""

import json
import os
import re
import shutil
import unittest
from pathlib import Path

from analyzer import Analyzer

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
RULES = (HERE / "rules.rs").read_text()


def places(predicate):
    """Where its name stands. The first place is its declaration."""
    return [found.start() for found in re.finditer(rf"\b{predicate}\(", RULES)]


class Editor(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        crate = Path(os.environ["CARGO_TARGET_DIR"]).resolve() / "crate"
        (crate / "src").mkdir(parents=True, exist_ok=True)
        (crate / "src/lib.rs").write_text(RULES)
        (crate / "Cargo.toml").write_text(
            'package = { name = "rules", edition = "2024" }\n'
            f"dependencies.corules.path = {json.dumps(str(ROOT), ensure_ascii=False)}\n"
            "[workspace]\n"
        )
        shutil.copy(ROOT / "Cargo.lock", crate)
        cls.analyzer = Analyzer(crate, crate / "src/lib.rs")
        cls.addClassCleanup(cls.analyzer.close)

    def setUp(self):
        self.analyzer.edit(RULES)

    def assert_offers(self, written, typed, name):
        """With only `typed` in the place of `written`, and the cursor after it."""
        with self.subTest(written=written, typed=typed):
            before, after = RULES.split(written)
            self.analyzer.edit(before + typed + after)
            self.assertIn(name, self.analyzer.completions(len(before + typed)))

    def test_completes_part_of_a_name(self):
        self.assert_offers("&self.packages", "&self.pa", "packages")
        self.assert_offers("package.needs.iter()", "package.needs.it", "iter")
        self.assert_offers("in package.needs.iter()", "in pack", "package")
        self.assert_offers("{ usable(other", "{ usable(ot", "other")

    def test_completes_a_half_typed_expression(self):
        self.assert_offers(">= self.oldest", ">= self.", "oldest")
        self.assert_offers(">= self.oldest", ">= u32::", "MAX")
        self.assert_offers(">= self.oldest", ">= ", "candidate")
        self.assert_offers("package.needs.iter()", "package.", "needs")
        self.assert_offers("each.needs.contains(&id)", "each.", "version")

    def test_completes_in_a_declaration(self):
        self.assert_offers("keyed.version", "keyed.", "version")
        self.assert_offers("self.oldest.to_string()", "self.", "oldest")

    def test_a_use_leads_to_the_declaration(self):
        declaration, *uses = places("usable")
        for use in uses:
            self.assertIn(declaration, self.analyzer.definitions(use + 1))

    def test_finds_the_uses_of_a_predicate(self):
        declaration, *uses = places("usable")
        self.assertLessEqual(set(uses), self.analyzer.references(declaration + 1))

    def test_renames_a_predicate_from_any_place(self):
        for place in places("usable"):
            self.assertEqual(self.analyzer.renamed(place + 1, "fit"), RULES.replace("usable(", "fit("))
