"""The Python package, and through it what the library does for a game."""
import contextlib
import ctypes
import io
import os
import re
import shutil
import signal
import subprocess
import sys
import warnings
from collections import Counter
from xml.etree import ElementTree

import numpy as np

from harness import BUILD, SOURCE, Case, main
from package import throng
from sets import gallery


def box(x0, y0, x1, y1):
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]


WALK = {"duration": 1, "groups": [{"name": "a", "agents": [{"at": [0, 0], "to": [9, 0]},
                                                           {"at": [0, 2], "start": 0.5}]}]}
ENDLESS = {"duration": 80000, "groups": [{"agents": [{"at": [0, 0]}]}]}


def run(sim, seconds):
    end = sim.time + seconds
    return [event for _ in iter(lambda: sim.time < end, False) for event in sim.step()]


def kinds_of(events, agent):
    return [event.kind for event in events if event.agent == agent]


class InFolder(Case):
    def setUp(self):
        super().setUp()
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        warnings.simplefilter("error", throng.SceneWarning)

    @contextlib.contextmanager
    def refused(self, kind, text):
        with self.assertRaisesRegex(throng.Error, re.escape(text)) as caught:
            yield
        self.assertEqual(caught.exception.kind, kind)

    def assert_same_bytes(self, ours, theirs):
        self.assertTrue((self.folder / ours).read_bytes() == (self.folder / theirs).read_bytes(),
                        ours)


class Jobs(InFolder):
    def test_the_manuals_examples_run_and_make_the_bytes_of_the_command_line(self):
        shutil.copy(SOURCE / "data/examples/plaza.throng", ".")
        examples = re.findall(r"```python\n(.*?)```", (SOURCE / "docs/python.md").read_text(), re.S)
        self.assertGreaterEqual(len(examples), 4)
        names = {}
        with contextlib.redirect_stdout(io.StringIO()) as said:
            exec(examples[0], names)
            names["tracks"].save("ours.tracks")
            for example in examples[1:]:
                exec(example, names)
        self.assertIn("entered True\n", said.getvalue())
        self.assertEqual(said.getvalue().count("the guard is at the gate"), 1)
        words = ["plaza.throng", "--set", "groups.strollers.count=100"]
        self.throng("simulate", *words, "-o", "theirs.tracks")
        self.assert_same_bytes("ours.tracks", "theirs.tracks")
        os.rename("crowd.usdc", "ours.usdc")
        self.throng("bake", *words, "--frames", "0-48", "-o", "crowd.usdc")
        self.assert_same_bytes("ours.usdc", "crowd.usdc")

    def test_options_and_arrays_are_those_of_the_command_line(self):
        self.write_scene({**WALK, "edits": [{"group": "a", "index": 1, "move": [1, 0]}]})
        scene = throng.Scene.load("scene.throng")
        tracks = scene.simulate()
        tracks.save("ours.csv")
        self.throng("simulate", "scene.throng", "-o", "theirs.csv")
        self.assert_same_bytes("ours.csv", "theirs.csv")
        rows = np.loadtxt("theirs.csv", delimiter=",", skiprows=1, usecols=range(6))
        self.assertEqual(tracks.positions.shape, (25, 2, 3))
        np.testing.assert_allclose(tracks.positions[:, 0], rows[rows[:, 0] == 0, 2:5], atol=1e-4)
        self.assertTrue(np.isnan(tracks.positions[:12, 1]).all())
        np.testing.assert_allclose(tracks.positions[12, 1], [1, 2, 0], atol=1e-3)
        np.testing.assert_allclose(scene.load_tracks("ours.csv").positions[:, 0],
                                   tracks.positions[:, 0], atol=1e-3)

        scene.bake("a.fbx", tracks=tracks, agents=[0], groups="a", start_frame=1001, key_error=3,
                   fbx_unit="m", with_set=True, frames=(2, 9))
        scene.picture(20, tracks=tracks, size=(64, 36)).save("ours.png")
        os.rename("a.fbx", "ours.fbx")
        self.throng("bake", "scene.throng", "-o", "a.fbx", "--agents=0", "--group=a", "--with-set",
                    "--start-frame=1001", "--key-error=3", "--fbx-unit=m", "--frames=2-9")
        self.throng("render", "scene.throng", "-o", "theirs.png", "--frames=20", "--size=64x36")
        self.assert_same_bytes("ours.fbx", "a.fbx")
        self.assert_same_bytes("ours.png", "theirs.png")
        plot = ElementTree.fromstring(tracks._repr_svg_())
        self.assertEqual(len(plot.findall(".//{*}polyline")), 2)

    def test_keys_are_read_and_a_wrong_one_is_named(self):
        scene = throng.Scene(WALK)
        scene["groups.a.speed"] = np.float32(1.5)
        self.assertEqual([scene[key] for key in ("fps", "groups[0].speed.mean", "areas")],
                         [24, 1.5, []])
        scene["groups.a.colours"] = {"shirt": ["#ff0000"]}
        scene["groups.a.interests.cakes"] = 1
        before = scene[""]
        for key, value, named in [("groups.a.cuont", 1, 'no "cuont" there; the nearest is "count"'),
                                  ("groups.b.count", 1, 'no "b"'),
                                  ("fps.x", 1, 'no "x"'),
                                  ("groups", [{"script": [{"og": "a"}]}], "groups[0].script[0].og"),
                                  ("seed", object(), "seed")]:
            with self.refused("input", named):
                scene[key] = value
        self.assertEqual(scene[""], before)
        with self.refused("input", "durration"):
            throng.Scene({"durration": 3})

    def test_every_failure_is_an_error_with_a_kind(self):
        scene = throng.Scene(WALK)
        for kind, text, call in [("file", "none.throng", lambda: throng.Scene.load("none.throng")),
                                 ("input", ".glb", lambda: scene.bake("a.obj")),
                                 ("file", "folder", lambda: scene.bake("no/a.glb")),
                                 ("input", "frames", lambda: scene.bake("a.glb", frames=2**32)),
                                 ("input", "tracks", lambda: scene.bake("a.glb", tracks="a.csv")),
                                 ("input", "width", lambda: scene.picture(size=(1, 1))),
                                 ("device", "abacus", lambda: scene.simulate(device="abacus")),
                                 ("input", "fps", lambda: throng.Scene({"fps": 0}).simulate()),
                                 ("limit", "room", lambda: throng.Sim(scene, room=-1))]:
            with self.subTest(text), self.refused(kind, text):
                call()

    def test_warnings_are_pythons_and_point_at_the_caller(self):
        scene = throng.Scene(WALK)
        tracks = scene.simulate()
        scene["seed"] = 5
        with self.assertWarnsRegex(throng.SceneWarning, "stale") as caught:
            scene.bake("a.glb", tracks=tracks)
        self.assertEqual(caught.filename, __file__)

    def test_progress_shows_on_a_terminal_and_ctrl_c_stops_the_job(self):
        terminal, far_end = os.openpty()
        program = f"import throng; throng.Scene({ENDLESS}).bake('a.glb')"
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a runner may have it ignored
        with subprocess.Popen([sys.executable, "-c", program], stderr=far_end) as job:
            os.close(far_end)
            with open(terminal, "rb", buffering=0) as screen:
                shown = b""
                while b"%" not in shown:
                    shown += screen.read(100)
                job.send_signal(signal.SIGINT)
                self.assertEqual(job.wait(60), -signal.SIGINT)
                shown += screen.read(9999)
        self.assertRegex(shown, b"(?s)Simulating +0%.*KeyboardInterrupt")
        self.assertEqual(os.listdir(), [])

    def test_the_interpreter_runs_while_a_job_does(self):
        def stop_when_it_has_got_on(task, fraction):
            seen.add(fraction)
            if len(seen) == 3:
                raise TimeoutError

        seen = set()
        with self.assertRaises(TimeoutError):
            throng.Scene(ENDLESS).simulate(progress=stop_when_it_has_got_on)

    def test_a_device_that_fails_hands_over_to_the_next(self):
        program = f"import throng; s = throng.Scene({WALK}); print(len(throng.Sim(s).step()))"
        kernels = os.path.expanduser(os.environ.get("XDG_CACHE_HOME", "~/.cache")) + "/pocl/kcache"
        done = self.run_program(sys.executable, "-c", program, env={
            "LD_PRELOAD": str(BUILD / "tests/kernels/libmock-driver.so"),
            "POCL_DEVICES": "pthread pthread", "MOCK_DEVICES": "Spoiled,Sound",
            "MOCK_KERNEL": "move", "MOCK_TEXT": "return;",
            "XDG_CACHE_HOME": str(self.folder / "cache"),
            "POCL_CACHE_DIR": os.environ.get("POCL_CACHE_DIR", kernels)})
        self.assertRegex(done.stderr, "SceneWarning: .*Spoiled")
        self.assertEqual(done.stdout, "1\n")

    def test_the_structures_are_laid_out_as_in_the_header(self):
        names = {"Handle": "AgentHandle"}
        checks = [f'#include <stddef.h>\n#include "{SOURCE}/app/library/throng.h"']
        for name, kind in vars(throng._library).items():
            if hasattr(kind, "_fields_"):
                name = "Thr" + names.get(name, name)
                checks.append(f'_Static_assert(sizeof({name}) == {ctypes.sizeof(kind)}, "");')
                checks += [f'_Static_assert(offsetof({name}, {member}) == '
                           f'{getattr(kind, member).offset}, "");' for member, _ in kind._fields_]
        self.assertGreater(len(checks), 60)
        (self.folder / "layout.c").write_text("\n".join(checks))
        self.run_program("cc", "-fsyntax-only", "layout.c")


class Games(InFolder):
    def test_events_tell_of_entering_cues_arriving_and_leaving(self):
        scene = throng.Scene({
            "cues": [{"name": "go", "at": 1}],
            "groups": [{"script": [{"wait": "go"}, {"go": [2, 0]}, {"leave": True}],
                        "agents": [{"at": [0, 0]}]}]})
        with throng.Sim(scene, room=1) as sim:
            own, added = sim.agent(0), sim.add_agent((0, 5))
            sim.send(added, (0, 7), leave=True)
            events = run(sim, 5)
            self.assertEqual([event.cue for event in events if event.kind == "cue"], ["go"])
            for agent in own, added:
                self.assertEqual(kinds_of(events, agent), ["entered", "arrived", "left"])
            successor = sim.add_agent((0, 5))
            self.assertTrue(successor.id == added.id and successor != added)
            with self.refused("stale", "left or been removed"):
                sim.halt(added)
            sim.send(successor, (9, 5))
            run(sim, 2)
            state = sim.state()
            self.assertTrue(np.isnan(state.positions[own]).all())
            np.testing.assert_allclose(state.velocities[successor], [1.34, 0, 0], atol=0.05)
        with self.refused("input", "closed"):
            sim.step()

    def test_a_sim_that_is_left_alone_goes_as_the_tracks_do(self):
        scene = throng.Scene(WALK)
        tracks = scene.simulate()
        with throng.Sim(scene) as sim:
            for positions, headings in zip(tracks.positions, tracks.headings):
                np.testing.assert_allclose(sim.positions, positions, atol=1e-3)
                np.testing.assert_allclose(sim.state().headings, headings, atol=0.1)
                sim.step()

    def test_all_of_a_crowd_that_is_sent_to_one_place_arrive_once(self):
        scene = throng.Scene({"areas": [{"name": "lawn", "outline": box(8, -3, 14, 3)}]})
        for goal in (11, 0), "lawn":
            with self.subTest(goal), throng.Sim(scene, room=100) as sim:
                agents = [sim.add_agent((-x * 0.7, y * 0.7 - 3)) for x, y in np.ndindex(10, 10)]
                for agent in agents:
                    sim.send(agent, goal)
                arrivals = Counter()
                while len(arrivals) < len(agents) and sim.time < 200:
                    arrivals.update(e.agent for e in run(sim, 10) if e.kind == "arrived")
                self.assertEqual(arrivals, Counter(agents))

    def test_one_who_is_blocked_is_stuck_once(self):
        scene = throng.Scene({"ground": {"outline": box(0, 0, 12, 0.9)}})
        with throng.Sim(scene, room=1) as sim:
            walker = sim.add_agent((1, 0.45))
            sim.send(walker, (11, 0.45))
            sim.set_player((4, 0.45), radius=0.4)
            self.assertEqual(kinds_of(run(sim, 25), walker), ["entered", "stuck"])
            sim.remove_player()
            self.assertEqual(kinds_of(run(sim, 10), walker), ["arrived"])

    def test_the_crowd_keeps_clear_of_a_player(self):
        scene = throng.Scene({"areas": [{"name": "square", "outline": box(4, -3, 10, 3)}],
                              "groups": [{"count": 50, "from": "square"}]})
        for is_told in False, True:
            with throng.Sim(scene) as sim:
                nearest = np.inf
                while sim.time < 10:
                    at = np.array([1.4 * sim.time, 0])
                    if is_told:
                        sim.set_player(at, radius=0.3)
                    sim.step()
                    nearest = min(nearest, np.linalg.norm(sim.positions[:, :2] - at, axis=1).min())
            self.assertEqual(nearest >= 0.5, is_told, nearest)

    def test_an_added_agent_does_its_groups_script_after_its_own(self):
        scene = throng.Scene({
            "ground": {"outline": box(-9, -9, 12, 9)},
            "walls": [{"points": [[2, -2], [2, 2]]}, {"points": [[10, -10], [10, 10]]}],
            "queues": [{"name": "till", "points": [[5, 0], [5, -3]], "service": 0.5}],
            "seating": [{"name": "bench", "front": [[7, 5], [4, 5]]}],
            "cues": [{"name": "detour", "groups": "idlers", "do": [{"go": [-3, 0]}]}],
            "groups": [{"name": "idlers"},
                       {"name": "buyers", "script": [{"queue": "till"}, {"sit": "bench"}]}]})
        with throng.Sim(scene, room=3) as sim:
            plain = sim.add_agent((0, 0), group="buyers")
            scripted = sim.add_agent((0, 1), group="buyers", script="detour")
            idler = sim.add_agent((-3, 4), group="idlers")
            with self.refused("input", "no group"):
                sim.add_agent((0, 0), group="byers")
            run(sim, 0.5)
            sim.fire("detour")
            trail = np.array([sim.positions for _ in range(35 * 24) if sim.step() is not None])
            west = np.nanmin(trail[..., 0], axis=0)
            self.assertTrue(west[plain] > -1 and west[scripted] < -2.4, west)
            for agent in plain, scripted:
                self.assertLess(np.linalg.norm(trail[:, agent.id, :2] - [5, 0], axis=1).min(), 0.5)
                self.assertEqual(sim.describe(agent)[2:4], ("sit", "buyers"))
            self.assertLess(trail[:, idler.id, 1].min(), 1)
            np.testing.assert_allclose(trail[-1, idler.id], [-3, 4, 0], atol=0.3)
            sim.send(plain, (0, 6))
            self.assertEqual(kinds_of(run(sim, 15), plain), ["arrived"])
            self.assertEqual(sim.describe(plain).action, "move")

    def test_floors_are_named_by_height_and_routes_cross_them(self):
        scene = throng.Scene({"ground": {"mesh": gallery().write(self.folder / "gallery.obj")},
                              "escalators": [{"from": [-4, 5, 0], "to": [2, 5, 3.4]}],
                              "buildings": [{"outline": box(-11, -2, -9, 2)}]})
        with throng.Sim(scene, room=2) as sim:
            below, above = sim.add_agent((8, 0)), sim.add_agent((8, 0, 3))
            sim.step()
            np.testing.assert_allclose(sim.positions[[below.id, above.id], 2], [0, 3.4], atol=0.05)
            np.testing.assert_allclose(sim.nearest_walkable((-9.2, 0)), [-8.8, 0, 0], atol=0.05)
            np.testing.assert_allclose(
                sim.route((-13, 0.5), (-7, 0.5))[:, :2],
                [[-13, 0.5], [-11.14, 2.14], [-8.86, 2.14], [-7, 0.5]], atol=0.12)
            up, down = sim.route((-7, 5), (6, 5, 3.4)), sim.route((6, 5, 3.4), (-7, 5))
            np.testing.assert_allclose(up[:, 1:], [[5, 0], [5, 0], [5, 3.4], [5, 3.4]], atol=0.1)
            self.assertLess(down[:, 1].min(), 1)  # by the stair
            np.testing.assert_allclose(down[[0, -1], 2], [3.4, 0], atol=0.05)

    def test_skinning_matrices_agree_with_the_joints_and_the_character(self):
        scene = throng.Scene({"characters": [{"name": "child", "height": 1.2},
                                             {"name": "adult", "height": 1.8}]})
        with throng.Sim(scene, room=2, poses=True) as sim:
            for character, height in ("child", 1.2), ("adult", 1.8):
                agent = sim.add_agent((3, 4), character=character)
                sim.send(agent, (9, 9))
                binds = []
                for _ in range(2):
                    run(sim, 0.4)
                    matrices, places = sim.skinning(), []
                    for joint in sim.pose(agent):
                        parent = places[joint.parent] if places else np.eye(4)
                        places.append(parent @ matrix_of(joint))
                    origins = np.array(places)[1:, :, 3:]
                    own = matrices[agent.id, :len(origins)]
                    binds.append(np.linalg.solve(own, origins)[..., 0])
                # Each joint comes from one point of the bind pose, whatever the pose.
                np.testing.assert_allclose(binds[0], binds[1], atol=1e-3)
                self.assertTrue(0.8 < binds[0][:, 1].max() / height < 1, binds[0][:, 1].max())
                self.assertLess(abs(binds[0][:, 0].mean()), 0.02)
                self.assertEqual(sim.describe(agent).character, character)
                self.assertFalse(matrices[1 - agent.id].any())
                sim.remove(agent)


def matrix_of(joint):
    x, y, z, w = joint.rotation
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    matrix = np.eye(4)
    matrix[:3, :3] += 2 * w * cross + 2 * cross @ cross
    matrix[:3, 3] = joint.translation
    return matrix


main()
