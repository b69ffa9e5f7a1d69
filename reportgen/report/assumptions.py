"""What the dossier assumes, and how good its data is."""

from reportgen.case.fluids import Slurry
from reportgen.messages import Message
from reportgen.report.summary import in_full
from reportgen.results.model import Results


def data_quality(results: Results) -> list[Message]:
    """How good the data of each slurry is."""
    fluids = [line.given.fluid for line in results.pipework if line.given.fluid.IS_SLURRY]
    codes = (f"{fluid.animal}.{fluid.data.name}" if isinstance(fluid, Slurry) else "own" for fluid in fluids)
    return [Message(f"source.quality.{code}") for code in dict.fromkeys(codes)]


def assumptions(results: Results) -> list[tuple[list[str], list[Message]]]:
    """Remarks under the names of the lines and drains that they concern; no names where they concern all."""
    subjects = in_full(results)
    owners: dict[Message, list[int]] = {}
    for number, subject in enumerate(subjects):
        for remark in subject.remarks:
            owners.setdefault(remark.message, []).append(number)
    groups: dict[tuple[int, ...], list[Message]] = {}
    for message, numbers in owners.items():
        groups.setdefault(tuple(numbers) if len(numbers) < len(subjects) else (), []).append(message)
    return [([subjects[number].name for number in numbers], remarks) for numbers, remarks in groups.items()]
