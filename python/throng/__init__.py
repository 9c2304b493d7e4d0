"""Crowd simulation and animation: a thin layer over libthrong. See docs/python.md."""
from ._library import Error, SceneWarning, version
from .picture import Picture
from .scene import Scene
from .sim import Agent, AgentInfo, Event, Joint, Sim, State
from .tracks import Tracks

__version__ = version()
__all__ = ["Agent", "AgentInfo", "Error", "Event", "Joint", "Picture", "Scene", "SceneWarning",
           "Sim", "State", "Tracks"]
