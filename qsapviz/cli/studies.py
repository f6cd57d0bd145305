"""``score`` and ``vary``: judge one's own mapping, and change one number."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from qsapviz import api
from qsapviz.cli import output
from qsapviz.cli.commands import AsJson, Seed, TimeLimit, Workers, solved, solver_options
from qsapviz.cli.console import interruptible
from qsapviz.cli.inputs import takes_instance
from qsapviz.cli.output import json_mapping, json_number
from qsapviz.formats import Reading, read_mapping
from qsapviz.words.wording import counted

if TYPE_CHECKING:
    from qsapviz.lower_bounds.losses import Loss
    from qsapviz.model import Instance
    from qsapviz.parametric import Variation
    from qsapviz.parametric.lines import Polyline
    from qsapviz.views.score import Score


@takes_instance
def score(
    reading: Reading,
    mapping: Annotated[
        str,
        typer.Argument(
            metavar="MAPPING",
            help="Rows of process and processor, coordinates, a matrix of 0 and 1, "
            "or a list of processors or of ranks.",
        ),
    ],
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="For finding the best mapping, to compare with.")
    ] = 2.0,
    seed: Seed = 0,
    workers: Workers = None,
    as_json: AsJson = False,
) -> None:
    """Cost a mapping of your own, beside the best one that can be found."""
    instance, given = reading.instance, read_mapping(mapping, reading.instance, reading.options)
    record = solved(instance, **solver_options(time_limit, seed, workers)).record

    from qsapviz.views.score import score

    found = score(instance, given.mapping, record)
    output.say_notes(reading, *given.notes)
    if as_json:
        output.say_object(_score_data(found))
        return
    lines = [
        output.headline(instance, record.reducible),
        *output.columns([("", "This mapping", "The best" * bool(found.best)), *found.rows()]),
        *output.load_lines(instance, found.mapping),
        found.differences(most=instance.n),
        str(found.verdict),
    ]
    output.say(*filter(None, lines))


def _score_data(found: "Score") -> dict[str, Any]:
    instance = found.instance

    def figures(one: "Score") -> dict[str, Any]:
        link = one.busiest
        return {
            "cost": json_number(one.cost.total),
            **{kind: json_number(value) for kind, value in vars(one.cost).items()},
            "gap": json_number(one.gap),
            "optimal": one.optimal,
            "fits": not one.overloaded,
            "overloaded": [instance.processors[r] for r in one.overloaded],
            **output.json_loads(instance, one.mapping),
            "busiest_link": link
            and {"between": [instance.processors[r] for r in link[:2]], "flow": json_number(link.amount)},
            "mapping": json_mapping(instance, one.mapping),
        }

    return figures(found) | {
        "lower_bound": json_number(found.record.lower_bound),
        "verdict": str(found.verdict),
        "best": found.best and figures(found.best),
        "differing": [instance.processes[i] for i in found.differing],
        "losses": {
            key: None if losses is None else [_loss_data(instance, loss) for loss in losses]
            for key, losses in found.losses.items()
        },
    }


def _loss_data(instance: "Instance", loss: "Loss") -> dict[str, Any]:
    data = {"loss": json_number(loss.amount), "kind": loss.kind}
    if loss.arc >= 0:
        return data | {"arc": [instance.processes[i] for i in instance.graph.ends[loss.arc]]}
    return data | {
        "process": instance.processes[loss.process],
        "part": loss.part + 1,
        "step": loss.number + 1,
        "cheapest_on": instance.processors[loss.best],
    }


@takes_instance
def vary(
    reading: Reading,
    over: Annotated[
        str,
        typer.Option(
            metavar="NUMBER",
            help="communication (a factor on all of it; 1 is the instance as it stands), same-processor (that "
            "distance), flow:FROM,TO or execution:PROCESS,PROCESSOR.",
        ),
    ] = "communication",
    start: Annotated[float | None, typer.Option("--from", help="The least value. Default: 0.")] = None,
    end: Annotated[
        float | None, typer.Option("--to", help="The greatest. Default: well past its own.")
    ] = None,
    time_limit: TimeLimit = 10.0,
    seed: Seed = 0,
    workers: Workers = None,
    as_json: AsJson = False,
) -> None:
    """Change one number, and find exactly where the optimal mapping changes."""
    from qsapviz.views.variation import findings, piece_rows

    options = solver_options(time_limit, seed, workers)
    with output.progress_line() as show, interruptible() as interrupted:

        def report(so_far: "Variation") -> None:
            proved = sum(piece.proved for piece in so_far.pieces)
            show(f"{so_far.seconds:.1f} s  {counted(len(so_far.pieces), 'piece')}, {proved} proved")

        found = api.vary(reading.instance, over, start, end, stop=interrupted, report=report, **options)
    output.say_notes(reading)
    if as_json:
        output.say_object(_variation_data(found))
    else:
        first, *others = findings(found)
        output.say(first, *(output.columns(piece_rows(found)) if found.pieces else ()), *others)


def _variation_data(found: "Variation") -> dict[str, Any]:
    def numbers(values: dict[str, float | None]) -> dict[str, float | None]:
        return {key: json_number(value) for key, value in values.items()}

    def points(line: "Polyline") -> list[list[float | None]]:
        return [list(map(json_number, point)) for point in line]

    return {
        "over": found.number.label,
        **numbers({"value": found.number.value, "from": found.start, "to": found.end}),
        "status": found.status,
        "pieces": [
            numbers({"from": piece.start, "to": piece.end, **piece.line._asdict()})
            | {"proved": piece.proved, "mapping": json_mapping(found.number.instance, piece.mapping)}
            for piece in found.pieces
        ],
        "lower_bound": points(found.floor),
        "bounds": {
            key: {
                "curve": list(map(points, curve.stretches)),
                "jumps": [numbers(x._asdict()) for x in curve.jumps],
            }
            for key, curve in found.bounds.items()
        },
        "seconds": round(found.seconds, 6),
    }
