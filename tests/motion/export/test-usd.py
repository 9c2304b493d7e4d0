"""USD exports, as Pixar's library reads them."""
import importlib
import json
import subprocess
import sys
import unittest

import numpy

from exports import CAMERA, CREDIT, MILLIMETRE, ExportCase, gap_between
from harness import BUILD, SHARED, main, needs_shared

FORMS = [".usdc", ".usda", ".usdz"]
LIBRARY = BUILD / "test-cache/usd-core"


def setUpModule():
    """Debian has no USD, so it comes from PyPI."""
    if not (LIBRARY / "pxr").is_dir() and subprocess.run(
            [sys.executable, "-m", "pip", "install", "--no-deps", "--only-binary=:all:",
             "--target", LIBRARY, "usd-core==26.11"], capture_output=True).returncode != 0:
        raise unittest.SkipTest("usd-core cannot be installed")
    if str(LIBRARY) not in sys.path:
        sys.path.append(str(LIBRARY))
    for name in "Usd", "UsdGeom", "UsdShade", "UsdSkel", "UsdValidation":
        importlib.import_module("pxr." + name)
    global pxr
    pxr = sys.modules["pxr"]


def in_scene(points, matrix):
    x, y, z = (numpy.array(points) @ numpy.array(matrix)[:3, :3] + numpy.array(matrix)[3, :3]).T
    return numpy.transpose([x, -z, y])


class Usd(ExportCase):
    def open(self, name):
        stage = pxr.Usd.Stage.Open(str(self.folder / name))
        validators = pxr.UsdValidation.ValidationRegistry().GetOrLoadAllValidators()
        faults = pxr.UsdValidation.ValidationContext(validators).Validate(stage)
        # That build of the library has no definitions of shaders.
        self.assertEqual([fault.GetMessage() for fault in faults
                          if fault.GetName() != "MissingShaderIdInRegistry"], [])
        return stage

    def check_poses(self, stage, truth, frames):
        """Returns the agents' prims, which must be in the order of the truth."""
        roots = [prim for prim in stage.Traverse() if pxr.UsdSkel.Root(prim)]
        self.assertEqual(len(roots), len(truth))
        cache, proxies = pxr.UsdSkel.Cache(), pxr.Usd.TraverseInstanceProxies()
        for prim, poses in zip(roots, truth.values()):
            root = pxr.UsdSkel.Root(prim)
            cache.Populate(root, proxies)
            binding, = cache.ComputeSkelBindings(root, proxies)
            query = cache.GetSkelQuery(binding.GetSkeleton())
            for frame in frames:
                self.assertEqual(root.ComputeVisibility(frame) != "invisible", str(frame) in poses)
                if str(frame) not in poses:
                    continue
                place, skinned = root.ComputeLocalToWorldTransform(frame), []
                for target in binding.GetSkinningTargets():
                    points = pxr.UsdGeom.Mesh(target.GetPrim()).GetPointsAttr().Get()
                    target.ComputeSkinnedPoints(query.ComputeSkinningTransforms(frame), points)
                    skinned.extend(numpy.array(points))
                low, high = numpy.array(root.GetExtentAttr().Get(frame))
                self.assertLess(max((low - skinned).max(), (skinned - high).max()), MILLIMETRE)
                self.assertLess(gap_between(in_scene(skinned, place),
                                            poses[str(frame)]["vertices"]), MILLIMETRE)
                joints = numpy.array(query.ComputeJointSkelTransforms(frame))[:, 3, :3]
                numpy.testing.assert_allclose(in_scene(joints, place), list(
                    poses[str(frame)]["joints"].values()), atol=MILLIMETRE)
        return roots

    def test_awkward_agents_arrive_in_every_form_with_their_textures(self):
        frames = list(range(1001, 1032))
        files = [f"at @ 100% é{form}" for form in FORMS]
        truth = self.write_acrobats(24000 / 1001, frames[0], frames[-1], frames, files)
        for file in files:
            with self.subTest(file):
                stage = self.open(file)
                self.assertEqual([stage.GetStartTimeCode(), stage.GetEndTimeCode()], [1001, 1031])
                self.assertAlmostEqual(stage.GetTimeCodesPerSecond(), 24000 / 1001)
                self.check_poses(stage, truth, frames)
                pictures = [prim.GetAttribute("inputs:file").Get() for prim in stage.Traverse()
                            if prim.HasAttribute("inputs:file")]
                self.assertTrue(pictures and all(picture.resolvedPath for picture in pictures))

    def test_a_bake_has_its_agents_labels_set_and_camera(self):
        self.write_walkers(30)
        scene = json.loads((self.folder / "scene.throng").read_text())
        group = scene["groups"][1]["name"] = '1 "a/b" @c\\'
        self.write_scene(scene)
        frames = [10, 29, 30, 47, 90, 91, 110]
        truth = self.truth(frames, "scene", "scene.throng", "walk.csv")
        for form, options in zip(FORMS, [["--instanced"], ["--instanced"], []]):
            with self.subTest(form):
                self.bake_walkers("a" + form, "--frames", "10-110", "--with-set", *options)
                stage = self.open("a" + form)
                roots = self.check_poses(stage, truth, frames)
                self.assertEqual({root.IsInstance() for root in roots}, {bool(options)})
                self.assertEqual([[root.GetAttribute("primvars:" + name).Get()
                                   for name in ("group", "id")] for root in roots],
                                 [["walkers", 0], ["walkers", 1], [group, 2]])
                self.assertEqual(stage.GetRootLayer().documentation, CREDIT)
                camera = pxr.UsdGeom.Camera.Get(stage, "/Crowd/Set/close").GetCamera(10)
                x, y, z = CAMERA["look_at"]
                view = camera.frustum.ComputeViewMatrix().Transform((x, z, -y))
                self.assertLess(numpy.hypot(view[0], view[1]), MILLIMETRE)
                self.assertAlmostEqual(camera.focalLength / camera.horizontalAperture, 50 / 36, 5)
                parts = [prim for prim in stage.Traverse(pxr.Usd.TraverseInstanceProxies())
                         if pxr.UsdGeom.Subset(prim)]
                self.assertTrue(any(part.GetPath().HasPrefix("/Crowd/Set") for part in parts))
                for part in parts:
                    self.assertTrue(pxr.UsdShade.MaterialBindingAPI(part).ComputeBoundMaterial()[0])

    @needs_shared
    def test_real_characters_match_their_gltf(self):
        characters = SHARED / "assets/characters"
        self.write_walkers(24, [characters / "kaykit-knight/Knight.glb",
                                characters / "fox/Fox.glb"])
        self.bake_walkers("a.glb", "--key-error", 0)
        self.bake_walkers("a.usdz")
        judged = self.shared_tool("judge-usd", "a.usdz", "a.glb")
        self.assertEqual([judged["faults"], judged["agents"], judged["unshaded"]], [0, 3, 0])
        self.assertLessEqual(max(judged[name + "_mm"] for name in ("joint", "vertex", "bounds")), 1)


main()
