"""What the advice needs to know about costs."""

from bathtub.model.settings.section import Section


class AdviceSettings(Section):
    pass
