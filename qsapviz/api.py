"""The functions of ``import qsapviz``. Each takes an instance, or whatever ``read`` does, with its options."""

import os
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields
from typing import TYPE_CHECKING, Any

from qsapviz.formats import Reading, ReadOptions, load, read_mapping, with_files
from qsapviz.formats.writers.catalogue import format_for
from qsapviz.formats.writers.whole import write_whole
from qsapviz.model import Instance
from qsapviz.notebook.origin import remember

if TYPE_CHECKING:
    from qsapviz.experiments.own_bounds import GivenBounds
    from qsapviz.notebook.comparison import BoundComparison
    from qsapviz.notebook.finding import InstanceFinding
    from qsapviz.notebook.player import Player
    from qsapviz.notebook.results import InstanceBounds, InstanceSolution
    from qsapviz.notebook.studies import InstanceScore, InstanceVariation
    from qsapviz.reduction import Move
    from qsapviz.reduction.trace import Trace

Path = str | os.PathLike[str]
#: An instance, a path, a NetworkX graph, a DataFrame, an array, or plain lists and dictionaries.
Readable = Any

# The solver is imported where it is used, so that reading a file, or refusing one, does not wait for Numba.


def reading(path: Readable, **options: Any) -> Reading:
    """Like `read`, with an account of how the data was read.

    Parameters
    ----------
    path : str, path, graph, table or Instance
        As for `read`.
    **options
        As for `read`.

    Returns
    -------
    Reading
        The ``instance``; the ``notes`` that the command prints, and the ``warnings`` among them; and in ``nodes`` the
        object that each process's name stands for.

    Examples
    --------
    >>> import qsapviz
    >>> reading = qsapviz.reading([(1, 2, 5), (2, 3, 1)])
    >>> reading.instance.processes
    ('1', '2', '3')
    >>> any("mesh" in note for note in reading.notes)
    True
    """
    result = load(path, with_files(ReadOptions(**options)))
    remember(result, path)
    return result


def read(path: Readable, **options: Any) -> Instance:
    """Make an instance from a file, or from data in memory.

    Parameters
    ----------
    path : str, path, graph, table or Instance
        A file's path, a NetworkX graph, a DataFrame, an array or a list of edges. An instance gets the options applied.
    **options
        The command's flags, with underscores. Those below add to the problem, and may be files or data in memory.
        Others, such as ``layout`` and ``weight``, settle how the data is read.

        processors
            A preset such as ``"mesh:2x4"`` (the default) or ``"ring:6"``, a graph, or a table of distances.
        same_processor_distance
            A number, or ``"max"``, which is the default for presets and graphs.
        execution
            A table with a row of costs for each process.
        capacity, loads
            A number, ``"even"`` or a table; and a table or ``"weight"``.

    Returns
    -------
    Instance

    Raises
    ------
    InputError
        With the cause and the place, if the data cannot be read or could be read in two ways.

    Examples
    --------
    >>> import networkx as nx
    >>> import qsapviz
    >>> ring = qsapviz.read(nx.cycle_graph(5), processors="line:3", same_processor_distance=0)
    >>> ring.n, len(ring.arcs), ring.distance[0].tolist()
    (5, 5, [0.0, 1.0, 2.0])
    """
    return reading(path, **options).instance


def instance_of(given: Readable, options: dict[str, Any]) -> Instance:
    """The instance in what was given, which may also be a result."""
    if isinstance(getattr(given, "instance", None), Instance):
        given = given.instance
    return given if isinstance(given, Instance) and not options else read(given, **options)


def save(instance: Readable, path: Path, **options: Any) -> None:
    """Write an instance to a file, whole or not at all.

    Parameters
    ----------
    instance : Instance, or anything that `read` takes
    path : str or path
        Its ending names the format. ``.json`` keeps everything, and ``.lp`` and ``.mps`` hold the 0-1 linear model.
    **options
        As for `read`.

    Returns
    -------
    None
        It warns if the format leaves out the loads or the capacities.

    Examples
    --------
    >>> import os, tempfile
    >>> import qsapviz
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = os.path.join(folder, "pair.json")
    ...     qsapviz.save([("a", "b", 2)], path, processors="line:2")
    ...     qsapviz.read(path).processes
    ('a', 'b')
    """
    instance, kind = instance_of(instance, options), format_for(os.path.basename(path))
    write_whole(path, kind.encode(instance))
    if loss := kind.loss(instance):
        warnings.warn(loss, stacklevel=2)


def bounds(
    instance: Readable, order: str = "heaviest", pairing: str = "first", seed: int = 0, **options: Any
) -> "InstanceBounds":
    """The paper's five bounds: Tree, Red, Tree_P, Red_P and LI_Red. `solve` has the others.

    Parameters
    ----------
    instance : Instance, or anything that `read` takes
    order : {"heaviest", "lightest", "random"}
        The order in which the subgraphs consider the arcs.
    pairing : {"first", "heaviest", "lightest", "triangle"}
        Which two arcs an L-I step takes.
    seed : int
        For the random order.
    **options
        As for `read`.

    Returns
    -------
    Bounds
        A mapping from ``tree``, ``red``, ``tree_p``, ``red_p`` and ``li_red`` to values. The first two are None if an
        arc has a negative cost. ``best`` is the highest, and ``details[key]`` has a bound's parts, mapping and time.

    Examples
    --------
    >>> import networkx as nx
    >>> import qsapviz
    >>> dict(qsapviz.bounds(nx.complete_graph(4), processors="line:2", same_processor_distance=3))
    {'tree': 3.0, 'red': 7.0, 'tree_p': 6.0, 'red_p': 8.0, 'li_red': 8.0}
    """
    from qsapviz.lower_bounds import five_bounds
    from qsapviz.notebook.results import InstanceBounds

    instance = instance_of(instance, options)
    return InstanceBounds(**vars(five_bounds(instance.graph, order, pairing, seed)), instance=instance)


def solve(
    instance: Readable,
    time_limit: float | None = 10.0,
    seed: int = 0,
    engine: str = "builtin",
    **more: Any,
) -> "InstanceSolution":
    """The best mapping and the best lower bound that can be found in the time.

    Parameters
    ----------
    instance : Instance, or anything that `read` takes
    time_limit : float or None
        In seconds; None for no limit. It ends sooner once the mapping is proved optimal.
    seed : int
        The same seed and workers repeat a run that ends in time.
    engine : {"builtin", "toulbar2"}
        The exact search.
    **more
        The options of `read`, and these:

        methods
            The keys to run alone, as a list or as in ``"ld,lp"``. LP runs only if it is named.
        workers, memory
            The cores to use (1), and the bytes that the methods may take together (1.2 GB).
        stop, report
            ``stop()`` is polled, and ends the run once it is true. ``report(solution)`` hears how it stands.

    Returns
    -------
    Solution
        The optimum lies between ``lower_bound`` and ``cost``, and ``optimal`` says whether they meet. ``status`` is
        "optimal", "feasible", "infeasible" or "unknown". ``mapping`` is by name and ``indices`` by index, or None if
        there is none. ``bounds`` has each bound's value or None, and ``skipped`` why a method was ruled out.

    Examples
    --------
    >>> import networkx as nx
    >>> import qsapviz
    >>> triangle = qsapviz.read(nx.cycle_graph(3), processors="line:2", same_processor_distance=3)
    >>> solution = qsapviz.solve(triangle)
    >>> solution.cost, solution.optimal
    (5.0, True)
    >>> qsapviz.solve(triangle, methods="lp").bounds["lp"]
    3.0
    """
    from qsapviz import search
    from qsapviz.notebook.results import InstanceSolution

    instance = instance_of(instance, _read_options(more))
    return InstanceSolution(
        **vars(search.solve(instance, time_limit, seed, engine, **more)), instance=instance
    )


def score(
    instance: Readable, mapping: Readable, time_limit: float | None = 2.0, **more: Any
) -> "InstanceScore":
    """Cost a mapping of your own, beside the best that `solve` finds.

    Parameters
    ----------
    instance : Instance, or anything that `read` takes
        A solution in its place spares the search.
    mapping : dict, list, Series or path
        A processor for each process.
    time_limit : float or None
        Seconds for the search.
    **more
        As for `solve`.

    Returns
    -------
    Score
        ``cost``, its ``gap`` to the lower bound, ``optimal``, ``loads``, ``overloaded``, the ``busiest`` link, the
        ``best`` mapping, the processes ``differing`` from it, and each bound's ``losses``. Processes and processors
        are given by index.

    Examples
    --------
    >>> import qsapviz
    >>> pair = qsapviz.read([("a", "b", 2)], processors="line:2", same_processor_distance=0,
    ...                     execution=[[1, 4], [5, 1]])
    >>> score = qsapviz.score(pair, {"a": "P0", "b": "P0"})
    >>> score.cost.total, score.gap, score.optimal
    (6.0, 2.0, False)
    """
    from qsapviz.notebook.results import InstanceSolution
    from qsapviz.notebook.studies import InstanceScore
    from qsapviz.views.score import score

    solution = instance if isinstance(instance, InstanceSolution) and not more else None
    options = _read_options(more)
    about_mapping = {name: options.pop(name) for name in list(options) if name.startswith("mapping_")}
    instance = instance_of(instance, options)
    given = read_mapping(mapping, instance, ReadOptions(**options, **about_mapping))
    for warning in given.warnings:
        warnings.warn(warning, stacklevel=2)
    solution = solution or solve(instance, time_limit, **more)
    return InstanceScore(**vars(score(instance, given.mapping, solution.record)))


def vary(
    instance: Readable,
    over: str | Sequence[object] = "communication",
    start: float | None = None,
    end: float | None = None,
    time_limit: float | None = 10.0,
    **more: Any,
) -> "InstanceVariation":
    """Follow the optimum and the five bounds as one number changes.

    Parameters
    ----------
    instance : Instance, or anything that `read` takes
        A solution in its place keeps its mapping on a tie.
    over : str or tuple
        ``"communication"`` (a factor on every arc, now 1), ``"same-processor"``, ``("flow", a, b)`` or
        ``("execution", process, processor)``.
    start, end : float, optional
        By default a range around the number as it stands.
    time_limit : float or None
        Seconds for all the searches together.
    **more
        The options of `read`, and ``seed``, ``workers``, ``memory``, ``stop`` and ``report`` as for `solve`.

    Returns
    -------
    Variation
        The optimum's straight ``pieces``, each with its mapping; the ``breakpoints`` between them; the curves of the
        ``bounds``; a ``status``; and ``optimal_range(indices)``, over which a mapping is the best.

    Examples
    --------
    The two processes move together once communication is half as dear again:

    >>> import qsapviz
    >>> pair = qsapviz.read([("a", "b", 2)], processors="line:2", same_processor_distance=0,
    ...                     execution=[[1, 4], [5, 1]])
    >>> qsapviz.vary(pair, "communication", 0, 3).breakpoints
    (1.5,)
    """
    from qsapviz import parametric
    from qsapviz.notebook.studies import InstanceVariation

    options = _read_options(more)
    known = None if options else getattr(instance, "indices", None)
    number = parametric.number_named(instance_of(instance, options), over)
    mappings = [known] if hasattr(instance, "record") and known is not None else []
    return InstanceVariation(
        **vars(parametric.vary(number, start, end, time_limit, mappings=mappings, **more))
    )


def compare(
    instances: Readable,
    bounds: "GivenBounds | None" = None,
    *,
    methods: str | Iterable[str] | None = None,
    time_limit: float = 20.0,
    search_limit: float = 2.0,
    workers: int | None = None,
    progress: bool = True,
    **options: Any,
) -> "BoundComparison":
    """Compare the built-in bounds, and your own, over several instances.

    Each bound runs in a worker process. A function that raises, hangs or returns no number costs its own cell only,
    and a file that cannot be read its own row.

    Parameters
    ----------
    instances : list or dict
        Instances, paths, patterns such as ``"data/*.json"``, or anything else that ``read`` takes. The keys of a
        dictionary name the rows.
    bounds : function, list or dict, optional
        Functions from an ``Instance`` to a number, or texts such as ``"mine.py:my_bound"``. The keys of a dictionary
        name them.
    methods : list of str, optional
        The built-in bounds. By default the paper's seven and ``lp``; there are also ``priced``, ``sdp`` and ``wide``.
    time_limit : float
        Seconds that a function gets on each instance.
    search_limit : float
        Seconds to look for each instance's best mapping, against which the gaps are measured.
    workers : int, optional
        Processes to use. By default one a core.
    progress : bool
        Whether a run of more than a few seconds shows how far it is, on standard error.
    **options
        As for ``read``.

    Returns
    -------
    BoundComparison
        ``rows`` has each instance's ``bounds`` by key or function name, and ``summary`` each bound's mean gap and
        wins. ``invalid`` names those that exceed a mapping's cost. ``to_frame()`` gives a DataFrame, and ``save(path)``
        writes ``.csv``, ``.tex`` or ``.svg``. A notebook shows the tables and the performance profiles.

    Examples
    --------
    >>> import qsapviz
    >>> def cheapest_places(instance):
    ...     return instance.execution.min(axis=1).sum()
    >>> pair = qsapviz.Instance(("a", "b"), ("P", "Q"), [[1, 5], [4, 2]], [qsapviz.Arc(0, 1, 2)], [[0, 1], [1, 0]])
    >>> result = qsapviz.compare([pair], cheapest_places, methods=["red"], progress=False)
    >>> result.rows[0].bounds
    {'red': 5.0, 'cheapest_places': 3.0}
    >>> result.summary["cheapest_places"].mean_gap, result.invalid
    (40.0, [])
    """
    from qsapviz.experiments.compared_files import compared_files
    from qsapviz.experiments.comparing import BUILT_IN, chosen_methods, comparing
    from qsapviz.experiments.own_bounds import named_bounds
    from qsapviz.notebook.comparison import finished

    files, functions = compared_files(instances, ReadOptions(**options)), named_bounds(bounds, BUILT_IN)
    run = comparing(
        files,
        chosen_methods(methods),
        functions,
        time_limit=time_limit,
        search_limit=search_limit,
        workers=workers,
    )
    return finished(run, progress)


def find(
    claim: str,
    bounds: "GivenBounds | None" = None,
    *,
    costs: str | None = None,
    processes: int | None = None,
    processors: int | str | None = None,
    same_processor_distance: float | str | None = None,
    widest: bool = False,
    seed: int = 0,
    time_limit: float | None = 10.0,
    stop: Callable[[], bool] | None = None,
    report: Callable[[int], None] | None = None,
) -> "InstanceFinding":
    """Find a small instance on which one bound exceeds another, or say why there is none.

    It searches instances of up to six processes whose costs are whole numbers from 0 to 9, and shrinks what it finds.
    LD′ and LD count with their exact values.

    Parameters
    ----------
    claim : str
        Two names with ``>`` between them. A name is a bound's key, ``optimum``, or the name of one of ``bounds``.
    bounds : function, str, list or dict, optional
        Bounds of your own: functions from an `Instance` to a number, or texts such as ``"mine.py:my_bound"``. A
        dictionary gives them names. An instance on which one raises, or returns no number, is passed over.
    costs : {"flows", "tables"}, optional
        Only instances of form (1.1), or only of form (1.2).
    processes : int, optional
        Exactly so many.
    processors : int or str, optional
        Exactly so many, or a network such as ``"line:3"``.
    same_processor_distance : float or "max", optional
        The distance from every processor to itself.
    widest : bool
        Look for the largest ratio, among instances on which the lower value is above 0. Unless they are given, there
        are 4 processes and 3 processors.
    seed : int
        The same seed repeats a search that ends in time.
    time_limit : float or None
        In seconds; None for no limit.
    stop, report : function, optional
        ``stop()`` is polled, and ends the search once it is true. ``report(count)`` hears how many were tried.

    Returns
    -------
    Finding
        If it is ``found``, it has the ``instance``, its ``values`` by key and their ``ratio``. If the claim is proved
        ``impossible``, ``reason`` has the proof. If it is neither, the search ran out of time and proves nothing.

    Examples
    --------
    >>> import qsapviz
    >>> finding = qsapviz.find("red > lp")
    >>> finding.instance.n, finding.values["red"], finding.values["lp"]
    (3, 1.0, 0.0)
    >>> qsapviz.find("ld > ld_prime", processors=2).impossible
    True

    Hunt for a fault in a bound of your own. This one takes the first processor for the cheapest:

    >>> def hasty(instance):
    ...     return instance.execution[:, 0].sum()
    >>> qsapviz.find("hasty > optimum", hasty).instance.execution.tolist()
    [[1.0, 0.0]]
    """
    from qsapviz.experiments.dominance import finder
    from qsapviz.experiments.dominance.kind import Kind
    from qsapviz.notebook.finding import InstanceFinding

    kind = Kind(costs, processes, processors, same_processor_distance)
    finding = finder.find(
        claim, kind, own=bounds, widest=widest, seed=seed, time_limit=time_limit, stop=stop, report=report
    )
    return InstanceFinding(**vars(finding))


def _read_options(more: dict[str, Any]) -> dict[str, Any]:
    """Take the options of ``read`` out of a function's keywords."""
    return {field.name: more.pop(field.name) for field in fields(ReadOptions) if field.name in more}


def trace(
    instance: Readable, moves: "Iterable[Move]" = (), pairing: str = "first", **options: Any
) -> "Trace":
    """Reduce an instance step by step.

    Parameters
    ----------
    instance : Instance, or anything that `read` takes
    moves : iterable of qsapviz.reduction.Move
        Reductions to make first. The automatic order does the rest.
    pairing : {"first", "heaviest", "lightest", "triangle"}
        Which two arcs an L-I step takes.
    **options
        As for `read`.

    Returns
    -------
    Trace
        Its ``steps``, their labels from ``records()``, the ``value`` and the ``mapping``. With no L-I step those are
        optimal, capacities apart. With one, the value is a lower bound.

    Examples
    --------
    >>> import qsapviz
    >>> print(qsapviz.trace([("a", "b", 1), ("b", "c", 1), ("c", "a", 1)], processors="line:2"))
    Series(b, a, c)
    Parallel(b, c)
    Tail(b)
    """
    from qsapviz.reduction.trace import Trace

    return Trace(instance_of(instance, options), moves, pairing)


def show(
    instance: Readable,
    method: str = "reductions",
    *,
    step: int = 0,
    height: int = 620,
    theme: str = "auto",
    **options: Any,
) -> "Player":
    """Put the player in a notebook's cell. It needs no server or kernel.

    Parameters
    ----------
    instance : Instance, or anything that `read` takes
        The run's ending is compared with a short search's result, or with a solution that is given here.
    method : str
        A key such as ``"red_p"``, with any choices after it: ``"red_p,order=lightest"``.
    step : int
        Where it opens; -1 is the end.
    height : int
        In pixels.
    theme : {"auto", "light", "dark"}
        With "auto", the browser's.
    **options
        As for `read`.

    Returns
    -------
    Player
        It has appeared already. ``save(path)`` writes it as an HTML file that works offline.

    Examples
    --------
    >>> import networkx as nx
    >>> import qsapviz
    >>> player = qsapviz.show(nx.complete_graph(4), "li_red", processors="line:2")
    """
    from qsapviz.notebook.player import Player
    from qsapviz.views.player import playback_for

    run = playback_for(instance_of(instance, options), str(method))
    player = Player(run, None if options else getattr(instance, "record", None), step, height, theme)
    player.appear()
    return player


def _instance_html(instance: Instance) -> str:
    from qsapviz.notebook.tables import instance_html

    return instance_html(instance)


def _instance_text(instance: Instance, printer: Any, _cycle: bool) -> None:
    from qsapviz.notebook.tables import summary

    printer.text(f"<Instance {summary(instance)}>")


# IPython's display protocol. It is added from here because the model may not know how it is drawn.
Instance._repr_html_ = _instance_html  # type: ignore[attr-defined]
Instance._repr_pretty_ = _instance_text  # type: ignore[attr-defined]
