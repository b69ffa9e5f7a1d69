"""What the dossier assumes, and how good its data is."""

from reportgen.case.fluids import Slurry
from reportgen.messages import Message
from reportgen.report.grouping import by_owners
from reportgen.report.summary import in_full
from reportgen.results.model import Results


def data_quality(results: Results) -> list[Message]:
    """Return a sentence on the quality of each set of slurry data that the case uses."""
    fluids = [line.given.fluid for line in results.pipework if line.given.fluid.IS_SLURRY]
    codes = (f"{fluid.animal}.{fluid.data.name}" if isinstance(fluid, Slurry) else "own" for fluid in fluids)
    return [Message(f"source.quality.{code}") for code in dict.fromkeys(codes)]


def assumptions(results: Results) -> list[tuple[list[str], list[Message]]]:
    """Return the remarks with the names of the lines and drains that they concern, or no names for all."""
    subjects = in_full(results)
    remarks = [
        (number, remark.message) for number, subject in enumerate(subjects) for remark in subject.remarks
    ]
    return [
        ([subjects[number].name for number in numbers], messages)
        for numbers, messages in by_owners(remarks, len(subjects)).items()
    ]
