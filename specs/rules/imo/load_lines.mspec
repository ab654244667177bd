# The International Convention on Load Lines, Annex I, as amended by MSC.143(77).
# Distances along the ship run forward from the aft perpendicular, unless they are called x, which is in vessel axes.

import "load_lines/definitions.mspec"
import "load_lines/freeboard.mspec"
import "load_lines/damage.mspec"
import "load_lines/tables.mspec"
