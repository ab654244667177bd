# Part of the rules on the strength of mooring lines, which judge `tensions`.

reserve {
  code = "not_judged"
  when = max(tensions.lines.anchor_uplift) > 0 kN or (given(tensions.damaged) and max(tensions.damaged.lines.anchor_uplift) > 0 kN)
  message = "A line lifts its anchor, which a drag anchor cannot bear, and no check judges the anchors."
  advice = "Add a check of `api.rp_2sk.pile_anchors` or `api.rp_2sk.drag_anchors`, or lengthen the line."
  subject = tensions
  covered_by = ["api.rp_2sk.drag_anchors", "api.rp_2sk.pile_anchors"]
}
