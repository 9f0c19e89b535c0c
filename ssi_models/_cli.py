"""The `ssi` command. Exit status: 0 done, 2 bad input, 1 anything else."""

import argparse
import json
import os
import re
import sys
from pathlib import Path

from ssi_models._errors import InputError
from ssi_models._version import __version__
from ssi_models._workflow.shipped import examples


def main(argv: list[str] | None = None) -> int:
    words = sys.argv[1:] if argv is None else argv
    split = words.index("--") if "--" in words else len(words)
    arguments = _parser().parse_args(words[:split])
    arguments.snakemake = words[split + 1 :]
    try:
        return arguments.command(arguments)
    except InputError as error:
        print(*(f"Error: {line}" for line in str(error).splitlines()), sep="\n", file=sys.stderr)
        return 2
    except OSError as error:
        print(f"Error: {error}. Check the folder's permissions and free space.", file=sys.stderr)
    except KeyboardInterrupt:
        print("\nStopped. The same command will go on from here.", file=sys.stderr)
    return 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="ssi", description="Dynamic soil-structure interaction studies.")
    parser.add_argument("--version", action="version", version=f"ssi-models {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    run = commands.add_parser(
        "run", help="compute studies and write their reports", epilog="Options after -- go to Snakemake."
    )
    run.add_argument("studies", nargs="+", type=Path, metavar="STUDY.yaml")
    run.add_argument("--out", type=Path, default=Path("results"), metavar="DIR", help="default: results")
    run.add_argument("--cores", type=_cores, default="all", metavar="N", help="default: all")
    run.add_argument("--dry-run", "-n", action="store_true", help="say what would run, and stop")
    run.add_argument("--profile", metavar="NAME", help="slurm, or another Snakemake profile by name or folder")
    run.set_defaults(command=_run)

    check = commands.add_parser("check", help="validate studies and print the size of the work")
    check.add_argument("studies", nargs="+", type=Path, metavar="STUDY.yaml")
    check.set_defaults(command=_check)

    cache = commands.add_parser("cache", help="show the cache's size, and prune what no current study uses")
    cache.add_argument("studies", nargs="*", type=Path, metavar="STUDY.yaml", help="also keep what these use")
    cache.add_argument("--out", type=Path, default=Path("results"), metavar="DIR", help="default: results")
    cache.add_argument("--prune", action="store_true", help="remove the unused results")
    cache.set_defaults(command=_cache)

    new = commands.add_parser("new", help="write a commented example study, or list the examples")
    new.add_argument("example", nargs="?", metavar="EXAMPLE")
    new.add_argument("file", nargs="?", type=Path, metavar="FILE", help="default: EXAMPLE.yaml")
    new.set_defaults(command=_new)

    schema = commands.add_parser("schema", help="print a JSON Schema of study files, for editors")
    schema.set_defaults(command=_schema)

    record = commands.add_parser("record", help="say how an accelerogram is read")
    record.add_argument("file", type=Path, metavar="FILE")
    record.add_argument("--dt", type=float, metavar="S", help="the step in seconds, if the file does not state it")
    record.add_argument("--units", metavar="U", help="g, m/s2, cm/s2, …, if the file does not state them")
    record.add_argument("--channel", metavar="C", help="only this channel, by name or by its place from 1")
    record.add_argument("--json", action="store_true", help="a list with one object for each channel")
    record.set_defaults(command=_record)
    return parser


def _cores(text: str) -> int:
    if text == "all":
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"give a whole number from 1 up, or all, not {text!r}")
    return int(text)


def _run(arguments: argparse.Namespace) -> int:
    from ssi_models._study.study import read_studies
    from ssi_models._workflow.cluster import profile_options
    from ssi_models._workflow.launch import run_studies

    options = (profile_options(arguments.profile) if arguments.profile else []) + arguments.snakemake
    return run_studies(read_studies(arguments.studies), arguments.out, arguments.cores, arguments.dry_run, options)


def _check(arguments: argparse.Namespace) -> int:
    from ssi_models._study.study import read_studies
    from ssi_models._workflow.launch import show_warnings
    from ssi_models._workflow.plan import all_tasks
    from ssi_models._workflow.work import size_in_words, time_in_words, whole_study

    for study in read_studies(arguments.studies, is_sampled=True):
        cases, tasks, share = len(study.cases), all_tasks([study]), len(study.cases) / len(study.checked)
        print(f"{study.path} is valid: {cases} case{'s' * (cases > 1)}; {study.cases[0].size()}.")
        if share == 1:
            print(
                f"  Results to compute or reuse: "
                f"{', '.join(f'{stage} {len(own)}' for stage, own in tasks.items() if own)}."
            )
        else:
            print(f"  {len(study.checked)} of the cases were checked, the extremes among them; `ssi run` checks all.")
        seconds, memory, disk = whole_study(tasks, cases, share)
        print(
            f"  With nothing cached, roughly {time_in_words(seconds)} of one core, {size_in_words(memory)} of "
            f"memory a job, and {size_in_words(disk)} of disk."
        )
        show_warnings(study.name, study.warnings)
    return 0


def _cache(arguments: argparse.Namespace) -> int:
    from ssi_models._workflow.cache import show_cache

    show_cache(arguments.out, arguments.studies, arguments.prune)
    return 0


def _schema(_: argparse.Namespace) -> int:
    from ssi_models._study.json_schema import json_schema

    print(json.dumps(json_schema(), indent=1))
    return 0


def _record(arguments: argparse.Namespace) -> int:
    from ssi_models._records.record import GRAVITY
    from ssi_models._study.record_files import read_records

    records = read_records(arguments.file, arguments.dt, arguments.units, arguments.channel, "--{}")
    facts = [
        {"format": r.format, "channel": r.channel, "npts": len(r.acceleration), "dt_s": r.dt, "pga_m_s2": r.pga}
        for r in records
    ]
    if arguments.json:
        print(json.dumps(facts, indent=1))
        return 0
    for r in records:
        print(
            f"{r.format}, channel {r.channel}: {len(r.acceleration)} samples at {r.dt:g} s, "
            f"peak {r.pga:.4g} m/s2 ({r.pga / GRAVITY:.3g} g)"
        )
    return 0


def _new(arguments: argparse.Namespace) -> int:
    from ssi_models._study.fields import suggestion

    known = examples()
    if arguments.example is None:
        for name, path in known.items():
            lines = path.read_text(encoding="utf-8").splitlines()
            title = next(line for line in lines if line.startswith("title:")).removeprefix("title:")
            print(f"{name:<{max(map(len, known))}} {title}")
        return 0
    name = arguments.example.removesuffix(".yaml")
    if name not in known:
        raise InputError(f"there is no example “{name}”. {suggestion(name, known)}")
    target = arguments.file or Path(known[name].name)
    if target.exists():
        raise InputError(f"{target} exists already. Give another name: ssi new {name} FILE")
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(known[name].read_bytes())
    for table in re.findall(r"^[^#\n]*\bfile: ([\w.]+)", known[name].read_text(encoding="utf-8"), re.MULTILINE):
        if (copy := target.with_name(table)).exists():
            print(f"The study reads {copy}, which exists already and is left as it is.")
        else:
            copy.write_bytes(known[name].with_name(table).read_bytes())
            print(f"Wrote {copy}, which the study reads.")
    print(f"Wrote {target}. Edit it, then compute it with `ssi run`.")
    return 0
