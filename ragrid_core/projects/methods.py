"""What a paper's methods section needs: the version, the settings, the seeds and the sources."""

from __future__ import annotations

from importlib import metadata

from ragrid_core.evidence.responses import FAMILY_ERROR
from ragrid_core.graphs.learned import FIRM
from ragrid_core.planning.question import FAINT_WEIGHT
from ragrid_core.projects import summary
from ragrid_core.projects.project import Project
from ragrid_core.wording import amount, counted, listed

CITATION = (
    "Ghassami, Salehkaleybar, Kiyavash and Bareinboim. Budgeted Experiment Design for Causal "
    "Structure Learning. ICML 2018."
)
_LEARNERS = {
    "boss": "a search over causal orders (after BOSS: Andrews et al., NeurIPS 2023)",
    "ges": "GES (Chickering, JMLR 2002) in causal-learn (Zheng et al., JMLR 2024)",
    "pc": "PC-stable (Colombo and Maathuis, JMLR 2014) in causal-learn (Zheng et al., JMLR 2024)",
}
_UNIFORMLY = "uniformly by Clique-Picking (Wienöbst, Bannach and Liśkiewicz, arXiv 2012.09679)"
_SAMPLERS = {
    "root-picking": "uniformly by the root-picking sampler of Ghassami et al.",
    "fast": "by the fast, biased sampler of Ghassami et al.",
}


def methods_paragraph(project: Project) -> str:
    sentences = [
        "These measurements and results include simulated ones." * project.simulated,
        _learning(project),
        _results(project),
        *_planning(project),
        *summary.constraint_notes(project),
        summary.repair_note(project.network),
        f"Method: {CITATION}",
    ]
    return " ".join(filter(None, sentences))


def _version() -> str:
    try:
        return metadata.version("ragrid")
    except metadata.PackageNotFoundError:
        return "(run from source)"


def _learning(project: Project) -> str:
    study, recipe = project.study, project.recipe
    if study is None or recipe is None:
        return ""
    scale = study.scale
    later = sum(len(trial.group.block) for trial in project.trials if trial.group)
    steps = [
        "normalising by library size" * (scale.library_size is not None),
        "taking logs" * (scale.log_offsets is not None),
        f"adjusting for {listed(scale.adjusted_for)}" * bool(scale.adjusted_for),
        "allowing for one shared hidden factor" * recipe.adjust_for_factor,
    ]
    settings = [
        f"significance level {recipe.alpha:g}" * (recipe.method == "pc"),
        f"least strength {recipe.least_strength:g}" * bool(recipe.least_strength),
        f"seed {recipe.seed}",
    ]
    after = f", after {listed(filter(None, steps))}" * any(steps)
    sentence = (
        f"The network was learned from {counted(study.samples + later, 'sample')} of "
        f"{counted(len(study.names), 'gene')}{after}, by "
        f"{_LEARNERS.get(recipe.method, recipe.method)}; {', '.join(filter(None, settings))}."
    )
    if not recipe.resamples:
        return sentence
    return (
        f"{sentence} An edge's support is its share of {recipe.resamples} runs on random halves of "
        f"the samples, and it is called firm from {FIRM:.0%}."
    )


def _results(project: Project) -> str:
    tested = [t for t in project.trials if t.targets and t.group is None and t.findings]
    if not tested:
        return ""
    ways = {
        "control SDs": (
            "t-tests against the controls, widened for batch effects and corrected by Holm's "
            f"method at {FAMILY_ERROR:.0%}"
        ),
        "log2 fold change": f"the tables' own adjusted p-values, at {FAMILY_ERROR:.0%}",
    }
    used = (ways[unit] for unit in sorted({trial.unit for trial in tested}))
    return f"Responses to {counted(len(tested), 'perturbation')} were judged by {listed(used)}."


def _planning(project: Project) -> list[str]:
    how, plan = project.estimation, project.plan
    aim = "to orient the most edges on average over the DAGs that fit the essential graph"
    if project.planned.question.doubts:
        aim += (
            " and to check learned arrows, each worth one minus its support (a faint edge weighs "
            f"{FAINT_WEIGHT:.0%} as much)"
        )
    averaging = (
        "exactly, by listing every DAG of each undirected component, so the seed "
        f"({how.seed}) had no effect on them"
    )
    if not plan.exact:
        averaging = (
            f"from {how.samples:,} DAGs drawn {_SAMPLERS.get(how.sampler, _UNIFORMLY)} with seed "
            f"{how.seed}, and the reported gain from as many fresh ones"
        )
    gains = "Expected gains"
    if project.network.learned is not None:
        gains = "With the learned network taken as right, expected gains"
    return [
        f"Single-variable experiments were chosen with Ran-GrID {_version()} under a budget of "
        f"{amount(project.planned.budget)}, {aim}, using {_algorithm(project)}.",
        f"{gains} were computed {averaging}.",
    ]


def _algorithm(project: Project) -> str:
    if project.chosen:
        return "the user's own choice of targets"
    if project.searched:
        return "a search for the best plan, started from the greedy one"
    lazy = "lazy " if project.algorithm == "lazy" else ""
    if project.question.priced:
        return (
            f"{lazy}Greedy+Max (Yaroslavtsev, Zhou and Avdiukhin, 2020), which reaches at least "
            "half of the best gain"
        )
    return f"the {lazy}greedy algorithm, which reaches at least 63% (1 − 1/e) of the best gain"
