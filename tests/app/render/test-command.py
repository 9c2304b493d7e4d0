"""`throng render`, from the command line to the pixels of its files."""
import json
import os
import shutil
import struct
import unittest

import harness
import matplotlib.image

SIZE = "320x180"
SCENE = {
    "throng": 1, "duration": 1,
    "ground": {"outline": [[-6, -4], [6, -4], [6, 8], [-6, 8]]},
    "buildings": [{"outline": [[-4, 3], [4, 3], [4, 7], [-4, 7]]}],
    "cameras": [{"name": "front", "at": [0, -8, 1], "look_at": [0, 0, 1], "lens": 36},
                {"name": "back", "at": [0, 2.5, 1], "look_at": [0, 0, 1], "lens": 12}],
}


def columns_that_differ(one, other):
    """The first and last column in which two pictures differ well above the ground."""
    change = abs(matplotlib.image.imread(one) - matplotlib.image.imread(other))[:90]
    columns = (change.max(axis=(0, 2)) > 0.1).nonzero()[0]
    return columns.min(), columns.max()


class Render(harness.Case):
    def setUp(self):
        super().setUp()
        self.write_scene(SCENE)
        # One agent enters at frame 4 and walks from x = -1 to x = 1.
        rows = [f"0,{frame},{(frame - 4) / 18 - 1},0,0,0" for frame in range(4, 41)]
        far_away = [f"1,{frame},5,-30,0,0" for frame in range(41)]
        lines = ["id,frame,x,y,z,heading", *rows, *far_away]
        (self.folder / "walk.csv").write_text("\n".join(lines))

    def render(self, *words, **options):
        return self.throng("render", "scene.throng", "--tracks", "walk.csv", "--size", SIZE, *words,
                           **options)

    def pictures(self):
        return sorted(path.name for path in self.folder.iterdir() if "png" in path.name.lower())

    def test_numbered_frames_show_the_agent_where_its_track_is(self):
        self.render("-o", "shot_###.png", "--frames", "0,4,40")
        self.assertEqual(self.pictures(), ["shot_000.png", "shot_004.png", "shot_040.png"])
        for name, x in (("shot_004.png", -1), ("shot_040.png", 1)):
            first, last = columns_that_differ(self.folder / "shot_000.png", self.folder / name)
            self.assertAlmostEqual((first + last) / 2, 160 + 40 * x, delta=8)
            self.assertLess(last - first, 40)

    def test_a_cut_takes_away_what_is_above_it(self):
        self.render("-o", "whole.png", "--frames", "0")
        self.render("-o", "cut.png", "--frames", "0", "--cut", "2")
        whole, cut = (matplotlib.image.imread(self.folder / name)[:, 160, :3]
                      for name in ("whole.png", "cut.png"))
        # The facade is 11 m from the camera, so its height of 2 m is on row 61.
        self.assertGreater(abs(whole - cut)[20:55].mean(), 0.05)
        self.assertLess(abs(whole - cut)[66:85].mean(), 0.02)

    def test_a_frame_alone_equals_that_of_a_sequence(self):
        self.render("-o", "shot_#.png", "--frames", "19-20", "--camera", "auto")
        self.render("-o", "still.png", "--frames", "20", "--camera", "auto")
        still = (self.folder / "still.png").read_bytes()
        self.assertEqual(still, (self.folder / "shot_20.png").read_bytes())
        self.assertNotEqual(still, (self.folder / "shot_19.png").read_bytes())
        self.assertEqual(struct.unpack(">II", still[16:24]), (320, 180))

    def test_a_set_needs_no_crowd_and_the_summary_gives_the_camera(self):
        summary = self.summary("render", "scene.throng", "-o", "set.png", "--size", SIZE,
                               "--camera", "back")
        self.assertEqual(summary["render"]["camera"], SCENE["cameras"][1])
        self.assertEqual(summary["bytes"], (self.folder / "set.png").stat().st_size)

    @unittest.skipUnless(shutil.which("ffprobe"), "ffmpeg is absent")
    def test_a_movie_has_the_frames_and_the_rate_of_the_shot(self):
        self.render("-o", "-my: shot.mp4", "--frames", "4-9", "--set", "fps=23.976")
        probe = self.run_program("ffprobe", "-of", "json", "-show_streams", "./-my: shot.mp4")
        stream = json.loads(probe.stdout)["streams"][0]
        self.assertEqual((stream["nb_frames"], stream["r_frame_rate"], stream["width"]),
                         ("6", "24000/1001", 320))

    @unittest.skipUnless(shutil.which("ffprobe"), "ffmpeg is absent")
    def test_a_movie_takes_the_encoder_that_works(self):
        path = {"PATH": str(self.folder) + os.pathsep + os.environ["PATH"]}
        for lacks, codec in ("*264*", "vp9"), ("*264*|*vpx*", "mpeg4"):
            (self.folder / "ffmpeg").write_text(
                f'#!/bin/sh\ncase "$*" in {lacks}) exit 1;; esac\n'
                f'exec {shutil.which("ffmpeg")} "$@"')
            (self.folder / "ffmpeg").chmod(0o755)
            summary = self.summary("render", "scene.throng", "-o", "a.mp4", "--size", "65x37",
                                   "--frames", "0-2", env=path)
            self.assertIn(codec, summary["notes"][0]["message"])
            probe = self.run_program("ffprobe", "-of", "json", "-show_streams", "a.mp4")
            stream = json.loads(probe.stdout)["streams"][0]
            self.assertEqual((stream["codec_name"], stream["nb_frames"]), (codec, "3"))

    def test_opengl_es_draws_the_same_picture(self):
        self.render("-o", "gl.png")
        summary = self.summary("render", "scene.throng", "-o", "set.png", "--size", SIZE,
                               env={"MESA_GL_VERSION_OVERRIDE": "2.1"})
        self.assertIn("OpenGL ES", summary["render"]["opengl"])
        self.render("-o", "es.png", env={"MESA_GL_VERSION_OVERRIDE": "2.1"})
        pictures = [matplotlib.image.imread(self.folder / name) for name in ("gl.png", "es.png")]
        self.assertLess(abs(pictures[0] - pictures[1]).mean(), 0.002)

    def test_a_movie_fails_whole_when_ffmpeg_is_missing_or_fails(self):
        path = {"PATH": str(self.folder)}
        self.assertIn("install ffmpeg", self.render("-o", "a.mp4", status=1, env=path).stderr)
        (self.folder / "ffmpeg").write_text("#!/bin/sh\necho 'Unknown encoder' >&2\nexit 1\n")
        (self.folder / "ffmpeg").chmod(0o755)
        path["PATH"] += os.pathsep + os.environ["PATH"]
        self.assertIn("Unknown encoder", self.render("-o", "a.mp4", status=1, env=path).stderr)
        self.assertEqual(list(self.folder.glob("*.mp4*")), [])

    def test_shards_share_out_the_frames(self):
        written = []
        for shard in range(4):
            self.render("-o", "s_#.png", "--frames", "5-7", "--shard", f"{shard}/4")
            written.append(len(self.pictures()))
        self.assertEqual(written, [1, 2, 3, 3])
        self.assertEqual(self.pictures(), ["s_5.png", "s_6.png", "s_7.png"])

    def test_tracks_need_no_scene(self):
        summary = self.summary("render", "--tracks", "walk.csv", "-o", "a.png", "--size", SIZE)
        self.assertEqual(summary["render"]["camera"]["name"], "auto")
        self.assertGreaterEqual(summary["render"]["first_frame"], 4)

    def test_bad_requests_are_told_in_one_line_and_write_nothing(self):
        for words, status, part in (
                (["-o", "a.png", "--camera", "side"], 1, '"front", "back", auto'),
                (["-o", "a.png", "--frames", "1-3"], 2, "####"),
                (["-o", "a.png", "--frames", "900"], 1, "40"),
                (["-o", "a.png", "--size", "640"], 2, "1280x720"),
                (["-o", "a.jpg"], 1, ".png"),
                (["-o", "missing/a.png"], 1, "missing/a.png")):
            with self.subTest(words):
                said = self.render(*words, status=status).stderr
                self.assertIn(part, said)
                self.assertEqual(len(said.splitlines()), 1)
        self.assertEqual(self.pictures(), [])

    def test_without_a_driver_it_says_what_to_install(self):
        done = self.render("-o", "a.png", status=1,
                           env={"__EGL_VENDOR_LIBRARY_FILENAMES": str(self.folder / "none.json")})
        self.assertIn("libegl-mesa0", done.stderr)


if __name__ == "__main__":
    harness.main()
