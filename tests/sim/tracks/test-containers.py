"""Tracks in SQLite and HDF5 bake to what the same rows give as text, and --tracks-columns."""
import contextlib
import hashlib
import sqlite3

import h5py
import numpy
from harness import Case, main

# id, frame, x, y
ROWS = [(person, frame, frame / 8, 1.5 * person) for frame in range(21) for person in (4, 7)]


class Containers(Case):
    def bake(self, name, *options):
        summary = self.summary("bake", "--tracks", name, *options, "-o", "out.glb")
        self.assertEqual(summary["agents"], 2)
        # The JSON chunk is left out, as it holds the name of the tracks.
        baked = (self.folder / "out.glb").read_bytes()
        keys = baked[20 + int.from_bytes(baked[12:16], "little"):]
        self.assertGreater(len(keys), 1000)
        return hashlib.sha256(keys).hexdigest(), summary["warnings"]

    def as_text(self):
        rows = "".join("%d %d %g %g\n" % row for row in ROWS)
        (self.folder / "a.txt").write_text("# 10 fps\n# id frame x/m y/m\n" + rows)
        return self.bake("a.txt")

    def refusal(self, name, *options):
        said = self.throng("bake", "--tracks", name, *options, "-o", "no.glb", status=1).stderr
        self.assertRegex(said, rf"\Athrong: {name}: .*\n\Z")
        return said

    def write_sqlite(self, name, version):
        with contextlib.closing(sqlite3.connect(self.folder / name)) as database, database:
            if version > 1:
                database.execute("PRAGMA journal_mode = WAL")
                database.execute("CREATE TABLE frame_data(frame, geometry_hash)")
            database.execute("CREATE TABLE geometry(%s)" % ("hash, wkt" if version > 1 else "wkt"))
            database.execute("CREATE TABLE metadata(key TEXT, value TEXT)")
            database.execute(f"INSERT INTO metadata VALUES('version', {version}), ('fps', '10.0')")
            database.execute("CREATE TABLE trajectory_data(frame, id, pos_x, pos_y, ori_x, ori_y)")
            database.executemany("INSERT INTO trajectory_data VALUES(?2, ?1, ?3, ?4, 0, 0)", ROWS)

    def test_both_of_jupedsims_schemas_are_read_and_left_untouched(self):
        expected = self.as_text()
        for version, name in (1, "run #1?.sqlite"), (2, "run.db"):
            self.write_sqlite(name, version)
            self.assertEqual(self.bake(name), expected)
        self.assertEqual(len(list(self.folder.glob("run*"))), 2)

    def test_other_databases_are_refused(self):
        self.write_sqlite("cut.sqlite", 1)
        path = self.folder / "cut.sqlite"
        path.write_bytes(path.read_bytes()[:-4096])
        self.assertIn("malformed", self.refusal("cut.sqlite"))
        with contextlib.closing(sqlite3.connect(self.folder / "other.sqlite")) as database:
            database.execute("CREATE TABLE birds(name)")
        self.assertIn("no such table: trajectory_data", self.refusal("other.sqlite"))

    def test_the_juelich_archives_hdf5_is_read_however_it_is_packed(self):
        expected, _ = self.as_text()
        kinds = [("note", "S3"), ("y", ">f4"), ("x", "<f8"), ("frame", "<i8"), ("id", "<u2")]
        rows = [(b"abc", *row[::-1]) for row in [*ROWS, (4, 21, numpy.nan, numpy.nan)]]
        with h5py.File(self.folder / "run.hdf5", "w") as file:
            file.create_dataset("trajectory", data=numpy.array(rows, kinds), compression="gzip")
            file["trajectory"].attrs["fps"] = 10
        baked, (warning,) = self.bake("run.hdf5")
        self.assertEqual(baked, expected)
        self.assertIn("row 43: a lost sample", str(warning))

        (self.folder / "cut.h5").write_bytes((self.folder / "run.hdf5").read_bytes()[:900])
        self.assertIn("damaged", self.refusal("cut.h5"))
        with h5py.File(self.folder / "run.hdf5", "a") as file:
            del file["trajectory"].attrs["fps"]
        self.assertIn("--tracks-fps", self.refusal("run.hdf5"))
        with h5py.File(self.folder / "other.h5", "w") as file:
            file["trajectory"] = [1, 2, 3]
        self.assertIn('no dataset "trajectory"', self.refusal("other.h5"))

    def test_named_columns_reach_bake_and_the_farms_shards(self):
        (self.folder / "b.txt").write_text("".join("%g %g %d %d\n" % row[::-1] for row in ROWS))
        hints = ["--tracks-fps", 10, "--tracks-unit", "m"]
        self.assertIn("--tracks-columns", self.refusal("b.txt", *hints))
        hints += ["--tracks-columns", "y,x,frame,id"]
        self.assertEqual(self.bake("b.txt", *hints), self.as_text())
        self.throng("farm", "--tracks", "b.txt", *hints, "--shards", 2, "-o", "farm.glb")
        self.assertEqual(len(list(self.folder.glob("farm*.glb"))), 2)
        said = self.throng("render", "--tracks", "b.txt", "--tracks-columns", "y,x,id", "-o",
                           "a.png", status=2).stderr
        self.assertIn('lacks "frame"', said)


if __name__ == "__main__":
    main()
