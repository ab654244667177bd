# Part of every rule on power quality: whether the record can be relied on.

let is_ac = quality.network.kind == "ac"
let is_whole = quality.gap_time == 0 s and quality.clipped_time == 0 s and quality.samples_out_of_range == 0

clause "record" {
  title = "The record has no gaps, no clipping and no sample outside its declared range"
  applies = quality.is_recorded and not (accept_flaws and not is_whole)
  reason = if quality.is_recorded then "its flaws are accepted" else "the figures are an analyser's"
  basis = "confirmed"
  require if quality.gap_time == 0 s then true else missing("the record has gaps, so it may hide the worst; `accept_flaws = true` judges what there is")
  require if quality.clipped_time == 0 s then true else missing("the record is clipped, so it may hide the worst; `accept_flaws = true` judges what there is")
  require (
    if quality.samples_out_of_range == 0 then true
    else missing("the record has samples outside the range that it declares, so it may be misread; `accept_flaws = true` judges them as they are")
  )
}

assume { when = true, message = "The measurement is taken to cover the worst of the service, such as the largest step of load and the greatest converter load." }
assume { when = accept_flaws and quality.is_recorded and not is_whole, message = "The record has gaps, is clipped or leaves its declared range, and the author accepts that nothing worse is hidden there." }
