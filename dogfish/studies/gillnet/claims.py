"""Our side of the printed results on gillnet calibration."""

from dogfish.studies.gillnet import corral, stock, tall_net
from dogfish.studies.rows import Claims

claims = Claims("gillnet", corral.part, tall_net.part, stock.part)
