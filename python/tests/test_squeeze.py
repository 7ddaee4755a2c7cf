import itertools
import math
import tempfile
import unittest
from pathlib import Path

import squeeze

SIZES = {"A": 4.0, "B": 1.0, "Č": 2.5}


def revenue(plants):
    return math.sqrt(sum(SIZES[plant] for plant in plants))


class SqueezeTest(unittest.TestCase):
    def test_solve_matches_enumeration(self):
        def profit(plants):
            return revenue(plants) - 0.4 * len(plants)

        sets = [own for size in range(4) for own in itertools.combinations(SIZES, size)]
        best = squeeze.solve(profit, list(SIZES), "substitutes")
        self.assertEqual((best.status, best.set), ("optimal", max(sets, key=profit)))

    def test_both_forms_of_policy_find_the_same_cutoffs(self):
        costs = dict.fromkeys(SIZES, 1)
        scaled = squeeze.policy(revenue, list(SIZES), "substitutes", fixed_costs=costs)
        general = squeeze.policy(
            lambda plants, z: z * revenue(plants) - len(plants),
            list(SIZES),
            "substitutes",
            types=(0, 50),
        )
        self.assertEqual([own.set for own in scaled], [own.set for own in general])
        self.assertAlmostEqual(general[1].start, 0.5, 12)
        self.assertEqual(scaled[-1].end, math.inf)

    def test_an_answer_says_what_it_rests_on(self):
        best = squeeze.solve(revenue, list(SIZES), "substitutes")
        self.assertEqual(best.promise, "substitutes")
        self.assertEqual(best.promise_tested, "in_full")
        plain = squeeze.Solution(best.status, best.set, best.value, best.bound)
        self.assertEqual(best, plain)
        costs = dict.fromkeys(SIZES, 1)
        first, *_ = squeeze.policy(
            revenue, list(SIZES), "substitutes", fixed_costs=costs, check=False
        )
        self.assertEqual(first.promise_tested, "not_at_all")
        self.assertIsNone(squeeze.solve(revenue, list(SIZES), "mixed").promise)

    def test_an_exception_names_its_set(self):
        with self.assertRaisesRegex(squeeze.ObjectiveError, "ZeroDivision.*{}") as seen:
            squeeze.solve(lambda plants: 1 / len(plants), list(SIZES), "substitutes")
        self.assertIsInstance(seen.exception.__cause__, ZeroDivisionError)

    def test_verbs_give_frames_and_clear_errors(self):
        with tempfile.TemporaryDirectory() as folder:
            data = Path(folder, "data.csv")
            data.write_text("y,x,keep\n1,0,1\n3,0,1\n6,1,1\n9,1,0\n")
            result = squeeze.run("gravity", data, formula="y ~ x", where={"keep": 1})
            self.assertTrue(result.ok)
            self.assertAlmostEqual(
                result.frame("coefficients").estimate[1], math.log(3)
            )
            with self.assertRaisesRegex(squeeze.InputError, 'no column "z"'):
                squeeze.run("gravity", data, formula="y ~ z")
