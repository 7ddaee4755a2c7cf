"""Models from frames and arrays, on synthetic numbers."""

import itertools
import json
import math
import multiprocessing
import os
import pickle
import subprocess
import sys
import tempfile
import unittest
import warnings

import numpy
import pandas

import squeeze

NAMES = ["A", "Bé", "=C"]
COSTS = numpy.array([1.0, 0.3, 0.8])
SIZES = numpy.array([1.0, 2.0])
REACH = numpy.array([[4.0, 0.5], [1.0, 0.1], [0.2, 2.5]])
SETS = numpy.array(list(itertools.product([False, True], repeat=3)))


def best(exponent, scale, costs):
    return SETS[numpy.argmax(scale * (SETS @ REACH) ** exponent @ SIZES - SETS @ costs)]


def ces(**keys):
    own = dict(
        model="ces",
        exponent=0.5,
        items=pandas.DataFrame({"fixed_cost": COSTS}, index=NAMES),
        markets={"size": SIZES},
        potentials=REACH,
    )
    return squeeze.Model(**{**own, **keys})


def value(model):
    return model.solve().scalars["value"]


def script(text, **variables):
    words = [sys.executable, "-B", "-c", "import squeeze\n" + text]
    environment = {**os.environ, **variables}
    return subprocess.run(words, capture_output=True, text=True, env=environment)


class ModelTest(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("error", UserWarning)

    def test_agents_choose_what_enumeration_does(self):
        random = numpy.random.default_rng(1)
        costs = random.lognormal(size=(200, 3))
        firms = pandas.DataFrame(costs, columns=NAMES).assign(
            type=random.lognormal(size=200)
        )
        result = ces().replace(exponent=0.7).simulate(agents=firms)
        expected = [best(0.7, z, own) for z, own in zip(firms["type"], costs)]
        numpy.testing.assert_array_equal(result.chosen, expected)
        self.assertEqual((result.chosen.dtype, result.items), (bool, NAMES))
        self.assertEqual(
            list(result.frame("shares").share), list(numpy.mean(expected, 0))
        )
        self.assertEqual(
            result.tables["agents"][0]["set"], list(numpy.array(NAMES)[expected[0]])
        )
        bare = ces().simulate(numpy.asfortranarray(costs)).chosen
        numpy.testing.assert_array_equal(bare, [best(0.5, 1, own) for own in costs])

    def test_every_form_of_a_table_gives_the_same_value(self):
        markets = pandas.DataFrame(
            {"market": ["X", "Y"], "size": pandas.array([1, 2], "Int64")}
        )
        wide = pandas.DataFrame(REACH, index=NAMES, columns=["X", "Y"])
        long = wide.stack().rename_axis(["item", "market"])
        forms = [
            REACH.tolist(),
            numpy.asmatrix(REACH),
            wide,
            wide.iloc[::-1, ::-1],
            long,
            long.reset_index(),
            wide.reset_index(),
        ]
        expected = max((SETS @ REACH) ** 0.5 @ SIZES - SETS @ COSTS)
        for potentials in forms:
            self.assertAlmostEqual(
                value(ces(markets=markets, potentials=potentials)), expected, 12
            )
        numbered = ces(
            items={"fixed_cost": pandas.Series(COSTS)},
            potentials=pandas.DataFrame(REACH),
        )
        self.assertEqual(numbered.solve().items, ["0", "1", "2"])
        self.assertAlmostEqual(value(numbered), expected, 12)

    def test_bad_input_gets_one_short_error(self):
        for keys, message in [
            (
                {"potentials": numpy.ones((300, 300))},
                "300 by 300, but must be 3 items by 2 markets",
            ),
            ({"potentials": -REACH}, "row 1"),
            ({"items": {"fixed_cost": [1, None, 2]}}, "row 2.*blank"),
            ({"items": COSTS}, "must have named columns"),
            ({"exponnet": 1}, 'did you mean "exponent"'),
            ({"exponent": math.nan}, "must be"),
        ]:
            with self.assertRaisesRegex(squeeze.InputError, message) as seen:
                ces(**keys)
            self.assertLess(len(str(seen.exception)), 300)

    def test_sets_are_evaluated_from_a_list_a_table_or_an_array(self):
        model = squeeze.Model(
            model="formula",
            items={"item": ["A", "B"], "size": [1, 3]},
            payoff="z * sum(size[i] for i in S)^2",
        )
        self.assertEqual(model.evaluate(["B"]).scalars["mean_value"], 9)
        self.assertEqual(list(model.evaluate([]).frame("gains").gain), [1, 9])
        firms = {"agent": ["small", "large"], "type": [1, 2]}
        sets = {"agent": ["small", "large"], "A": [1, 1], "B": [0, 1]}
        self.assertEqual(
            list(model.evaluate(sets, firms).frame("agents").value), [1, 32]
        )
        self.assertEqual(
            list(model.evaluate(["B"], firms).frame("agents").value), [9, 18]
        )
        again = model.evaluate(model.simulate(firms).chosen, firms)
        self.assertEqual(list(again.frame("gains").gain), [-7, -15, -14, -30])

    def test_a_formula_is_estimated_and_compared(self):
        model = squeeze.Model(
            model="formula",
            items={"item": ["A"]},
            payoff="sum(z * w[i, j, k] - cost for i in S for j in items "
            "for k in items)",
            parameters={"cost": 1.5},
            tables={"w": numpy.ones((1, 1, 1))},
            types={"distribution": "pareto", "shape": 2},
            estimate={
                "free": ["cost"],
                "bounds": {"cost": [1, math.inf]},
                "moments": ["mean('A' in S) == 0.25"],
            },
            scenarios={"dear": [{"change": "cost", "scale": 2}]},
        )
        fit = model.estimate()
        self.assertAlmostEqual(fit.arrays("estimates")["estimate"][0], 2, 6)
        self.assertAlmostEqual(
            fit.model.compare("dear").frame("shares").share[0], 1 / 16, 6
        )
        swept = model.sweep({"parameters.cost": numpy.array([0.25, 0.5])}).frame(
            "points"
        )
        self.assertEqual(list(swept.value), [0.75, 0.5])
        draws = pandas.DataFrame({"draw": [1, 2, 3], "cost": [0.25, 0.5, 0.125]})
        self.assertEqual(model.sweep(points=draws).frame("bands")["median"][0], 0.75)
        # A share of 1 / c^2 chooses the item, which is a quarter at 2.
        best = model.replace(
            instruments=[
                dict(change="cost", bounds=[1, 3], minimize="(share['A'] - 0.25)^2")
            ]
        ).optimize()
        self.assertAlmostEqual(best.frame("instruments").value[0], 2, 4)
        self.assertNotIn("shares", model.replace(types=None).policy().tables)

    def test_periods_have_a_set_each(self):
        model = squeeze.Model(
            model="formula",
            items={"item": ["A", "B"], "size": [3.0, 2.0]},
            periods=pandas.DataFrame(
                {"period": [2025, 2026, 2027], "demand": [1, 0.5, 2]}
            ),
            discount=0.9,
            payoff="sum(z * size[i] * demand[period] - 2 - (i not in previous)"
            " for i in S)",
            scenarios={"slump": [{"change": "demand", "set": 0, "period": 2026}]},
        )
        best = model.solve()
        self.assertAlmostEqual(best.scalars["value"], 3.6)
        self.assertEqual(
            best.chosen.tolist(), [[True, False], [True, False], [True, True]]
        )
        self.assertEqual(
            list(model.compare(scenario="slump").frame("periods")["size"]), [1, 0, 2]
        )
        panel = model.simulate(
            agents={"agent": ["small", "large"], "type": [0.1, 9]}
        ).frame("agents")
        self.assertEqual(list(panel["size"]), [0, 0, 0, 2, 2, 2])

    def test_a_game_has_a_set_for_each_player(self):
        model = squeeze.Model(
            model="formula",
            items={"item": ["A", "B"], "worth": [1.0, 3.0]},
            players=pandas.DataFrame({"player": ["Red", "Blue"], "rivalry": [-2, -2]}),
            order=["Blue", "Red"],
            payoff="sum(worth[i] + e + rivalry[player]"
            " * sum(i in S[q] for q in rivals) for i in S)",
            shocks={"e": {"distribution": "uniform"}},
            scenarios={"alone": [{"remove": "Blue"}]},
            estimate={
                "free": ["worth"],
                "moments": ["mean(i in S['Red']) == 0.5 for i in items"],
            },
        )
        many = model.simulate(draws=3)
        self.assertEqual(many.chosen.tolist(), [[False, True], [True, True]] * 3)
        with self.assertWarnsRegex(Warning, "medians"):
            self.assertEqual(model.solve().chosen.tolist(), many.chosen[:2].tolist())
        alone = model.compare(scenario="alone", draws=32).frame("players")
        self.assertEqual(alone.mean_size.tolist(), [2, 0])
        near = model.replace(items={"item": ["A", "B"], "worth": [1.2, 1.7]})
        numpy.testing.assert_allclose(
            near.estimate(draws=320).frame("estimates").estimate, 1.5, atol=0.01
        )

    def test_an_equilibrium_has_a_corner_and_is_calibrated(self):
        # Mean profit is demand^2 / cost, so free entry asks sqrt(2 * entry_cost).
        model = squeeze.Model(
            model="formula",
            items={"item": ["A"]},
            agents={"agent": ["low", "high"], "cost": [2.0, 4.0]},
            payoff="('A' in S) * (demand * z - cost)",
            unknowns={
                "demand": {},
                "firms": {"per": "agents", "bounds": [0, math.inf]},
            },
            conditions=[
                "min(firms[a], entry_cost - mean(payoff, a)) == 0 for a in agents",
                "demand * sum(firms[a] for a in agents) == 3",
            ],
            parameters={"entry_cost": 0.125},
            types={"distribution": "pareto", "shape": 2},
            calibrate={"free": ["entry_cost"], "targets": ["demand == 1"]},
        )
        numpy.testing.assert_allclose(
            model.solve().frame("unknowns").value, [0.5, 6, 0], atol=1e-8
        )
        self.assertAlmostEqual(model.calibrate().frame("parameters").value[0], 0.5, 8)

    def test_a_market_takes_its_routes_as_a_matrix(self):
        market = squeeze.Model(
            model="cournot",
            firms={"cost": [10, 12]},
            regions={"max_demand": 100, "reservation_price": 50},
            routes={"shipping": numpy.array([[1.0], [3.0]])},
        )
        self.assertAlmostEqual(
            market.solve().frame("regions").price[0], (50 + 11 + 15) / 3, 9
        )

    def test_gravity_and_run_take_frames(self):
        data = pandas.DataFrame({"y": [1, 3, 6], "x": [False, False, True]})
        self.assertAlmostEqual(
            squeeze.gravity(data, "y ~ x").frame("coefficients").estimate[1],
            math.log(3),
        )
        with tempfile.TemporaryDirectory() as folder:
            model = (
                squeeze.example("plants", os.path.join(folder, "plants")) / "model.toml"
            )
            result = squeeze.run(
                "policy", model, set={"potentials": numpy.eye(12), "exponent": 1}
            )
            self.assertEqual(
                json.loads(json.dumps(result.tables))["intervals"][-1]["size"], 12
            )
            self.assertEqual(squeeze.Model.read(model).kind, "ces")

    def test_a_result_shows_in_a_notebook_and_travels(self):
        result = ces().policy()
        self.assertIn("intervals", str(result))
        self.assertRegex(
            result._repr_html_(), '^<iframe srcdoc="[^"<]*Which items each type'
        )
        copy = pickle.loads(pickle.dumps(result))
        self.assertEqual(copy.tables, dict(result.tables))
        numpy.testing.assert_array_equal(copy.chosen, result.chosen)

    def test_a_function_is_simulated_and_checked(self):
        def revenue(plants):
            return (numpy.isin(NAMES, plants) @ REACH) ** 0.5 @ SIZES

        result = squeeze.simulate(
            revenue,
            NAMES,
            "substitutes",
            {"type": [0.3, 2]},
            fixed_costs=dict(zip(NAMES, COSTS)),
        )
        numpy.testing.assert_array_equal(
            result.chosen, [best(0.5, z, COSTS) for z in (0.3, 2)]
        )
        self.assertEqual(squeeze.check(revenue, NAMES, "substitutes").status, "passed")
        self.assertEqual(squeeze.check(revenue, NAMES, "complements").status, "failed")
        with self.assertRaisesRegex(squeeze.ObjectiveError, "ZeroDivision"):
            squeeze.check(lambda plants: 1 / len(plants), NAMES, "substitutes")

    def test_labels_are_never_lost(self):
        costs = pandas.Series(COSTS, index=NAMES)
        self.assertEqual(value(ces(items={"fixed_cost": costs})), value(ces()))
        reordered = ces().replace(items=costs[::-1].to_frame("fixed_cost"))
        self.assertAlmostEqual(value(reordered), value(ces()), 12)
        for items in [
            {"item": NAMES, "fixed_cost": costs[::-1]},
            {"other": costs, "fixed_cost": costs[::-1]},
        ]:
            with self.assertRaisesRegex(squeeze.InputError, "same labels"):
                ces(items=items)

    def test_a_function_gets_the_callers_own_items(self):
        def revenue(plants):
            return sum([4, 1, 2.5][plant] for plant in plants) ** 0.5

        result = squeeze.simulate(
            revenue, range(3), "substitutes", {"type": [2]}, fixed_costs=COSTS
        )
        self.assertAlmostEqual(result.scalars["mean_value"], 2 * 7.5**0.5 - 2.1, 12)

    def test_a_copy_is_of_the_inputs_as_they_were(self):
        items = pandas.DataFrame({"fixed_cost": COSTS}, index=NAMES)
        model = ces(items=items)
        items["fixed_cost"] = 99
        self.assertEqual(value(pickle.loads(pickle.dumps(model))), value(model))
        with tempfile.TemporaryDirectory() as folder:
            file = os.path.join(folder, "items.csv")
            items.to_csv(file, index_label="item")
            sent = pickle.dumps(ces(items=file))
            (items + 1).to_csv(file, index_label="item")
            with self.assertRaisesRegex(squeeze.InputError, "items.csv has changed"):
                pickle.loads(sent).solve()

    def test_gravity_tells_labels_from_numbers(self):
        data = pandas.DataFrame({"y": [1, 3, 6, 9], "k": [1, 1, 2, 3], "on": True})
        data["k"] = data["k"].astype("category")
        with self.assertRaisesRegex(squeeze.InputError, "write i.k."):
            squeeze.gravity(data, "y ~ k")
        fit = squeeze.gravity(data, "y ~ i(k)", where={"k": [1, 2], "on": True})
        numpy.testing.assert_allclose(
            fit.arrays("coefficients")["estimate"], numpy.log([2, 3])
        )

    def test_a_spawned_worker_takes_a_model(self):
        model = ces().replace(exponent=0.9).replace(exponent=0.7).replace(type=2)
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            self.assertEqual(pool.apply(value, [model]), value(model))


class ProcessTest(unittest.TestCase):
    MODEL = (
        "model = squeeze.Model(model='formula', items={'item': ['A']}, "
        "payoff='z', types={'distribution': 'pareto', 'shape': 2})\n"
    )

    def test_a_forked_process_is_told_the_remedy(self):
        done = script(
            self.MODEL + "import os\n"
            "if os.fork() == 0:\n"
            "    try: model.solve()\n"
            "    except RuntimeError as error: print(error, flush=True)\n"
            "    os._exit(0)\n"
            "os.wait()"
        )
        self.assertIn("spawn", done.stdout)

    def test_a_forked_pool_passes_that_on(self):
        done = script(
            self.MODEL + "import multiprocessing\n"
            "with multiprocessing.get_context('fork').Pool(1) as pool:\n"
            "    pool.map_async(squeeze.Model.solve, [model]).get(60)"
        )
        self.assertRegex(done.stderr, "RuntimeError: .*spawn.*\n$")

    def test_ctrl_c_leaves_no_payoff_running(self):
        done = script(
            "import os, signal, time\n"
            "signal.signal(2, signal.default_int_handler)\n"
            "calls = []\n"
            "def slow(plants):\n"
            "    calls.append(len(calls) == 0 and os.kill(os.getpid(), 2))\n"
            "    return time.sleep(0.05) or len(plants) ** 0.5\n"
            "try: squeeze.simulate(slow, range(99), 'substitutes', {'type': [1]})\n"
            "except KeyboardInterrupt:\n"
            "    before = len(calls); time.sleep(0.3); print(len(calls) - before)"
        )
        self.assertEqual(done.stdout.strip(), "0", done.stderr)

    def test_ctrl_c_stops_a_call_and_the_next_one_works(self):
        done = script(
            self.MODEL + "import os, signal, threading\n"
            "signal.signal(2, signal.default_int_handler)\n"
            "threading.Timer(0.5, os.kill, [os.getpid(), 2]).start()\n"
            "try: model.simulate(draws=2 * 10**9)\n"
            "except KeyboardInterrupt: print(model.solve().status)"
        )
        self.assertEqual(done.stdout.strip(), "optimal", done.stderr)

    def test_the_heap_is_three_quarters_of_the_memory_unless_it_is_set(self):
        text = (
            self.MODEL + "import jpype\n"
            "print(jpype.JClass('java.lang.Runtime').getRuntime().maxMemory())"
        )
        usual = int(script(text, SQUEEZE_OPTS="-XX:MaxRAM=4g").stdout)
        self.assertAlmostEqual(usual / 2**30, 3, 1)
        self.assertLess(int(script(text, SQUEEZE_OPTS="-Xmx256m").stdout), 2**28)

    def test_a_missing_java_is_named(self):
        self.assertIn("needs Java 17", script(self.MODEL, JAVA_HOME=os.devnull).stderr)
