"""The models of the three papers, each equation as the paper has it."""
