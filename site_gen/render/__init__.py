"""From verdicts to the bytes of each file. Nothing here touches the output folder."""
