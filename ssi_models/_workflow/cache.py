"""`ssi cache`: the cache's size, and pruning what no current study uses."""

from pathlib import Path

from ssi_models._errors import InputError
from ssi_models._study.study import read_studies
from ssi_models._study.task import STAGES
from ssi_models._workflow.folder import Folder, read_receipt
from ssi_models._workflow.launch import alone_in
from ssi_models._workflow.plan import all_tasks
from ssi_models._workflow.work import size_in_words


def show_cache(root: Path, also: list[Path], prune: bool) -> None:
    """Current studies are those that were run into this folder and whose files still exist, and `also`."""
    folder = Folder(root)
    if not folder.state.is_dir():
        raise InputError(f"{root}: this holds no results of ssi-models. Name their folder with --out.")
    with alone_in(folder):
        sources = [Path(read_receipt(path).get("source", "")) for path in folder.receipts("studies")]
        studies = read_studies([path for path in sources if path.is_file()] + also)
        used = all_tasks(studies)
        print(f"Current studies: {', '.join(study.name for study in studies) or 'none'}.")
        for lost in [path for path in sources if not path.is_file()]:
            print(f"No longer there: {lost}. If it has moved, name it after `ssi cache`.")
        unused: dict[Path, int] = {}
        total = 0
        for stage in STAGES:
            sizes = {path: path.stat().st_size for path in (root / "cache" / stage).glob("*.nc")}
            own = {path: size for path, size in sizes.items() if path.stem not in used[stage]}
            if sizes:
                print(
                    f"  {stage:<12}{len(sizes):>7} results {size_in_words(sum(sizes.values())):>9}, {len(own)} unused"
                )
            unused, total = unused | own, total + sum(sizes.values())
        print(f"The cache takes {size_in_words(total)}, of which {size_in_words(sum(unused.values()))} is unused.")
        if prune:
            for path in unused:
                path.unlink()
            for path in [path for stage in STAGES for path in folder.receipts(stage)]:
                folder.keep_whole_files(path)
            print(f"Removed {len(unused)} results. The studies' own tables and reports are untouched.")
        elif unused:
            print("Remove that with --prune.")
