"""How to reach a database, be it a CMMS or the results."""

from pydantic import SecretStr

from bathtub.model.settings.section import Section


class Connection(Section):
    url: SecretStr | None = None
