"""The deployment files, parsed."""

from pathlib import Path

import yaml

DEPLOY = Path(__file__).parents[2] / "deploy"


def load(name):
    return yaml.safe_load((DEPLOY / name).read_text())


def manifests(*kinds):
    texts = [(DEPLOY / name).read_text() for name in load("kustomization.yaml")["resources"]]
    return [each for text in texts for each in yaml.safe_load_all(text) if each["kind"] in kinds]


def pods():
    workloads = manifests("Deployment", "StatefulSet", "Job")
    return {each["metadata"]["name"]: each["spec"]["template"] for each in workloads}
