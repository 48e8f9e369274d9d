-- Gives the classes of the joined HTML their meaning in Typst and Word.
local word_styles = { caption = "Table Caption", ["figure-caption"] = "Image Caption", remark = "Remark" }

function Span(span)
  if span.classes:includes("footnote") then return pandoc.Note({ pandoc.Para(span.content) }) end
end

function Div(div)
  local kind = div.classes[1]
  if not word_styles[kind] then return nil end
  if FORMAT == "docx" then
    div.attributes["custom-style"] = word_styles[kind]
    return div
  end
  local label = div.identifier ~= "" and (" <" .. div.identifier .. ">") or ""
  return { pandoc.RawBlock("typst", "#" .. kind .. "["), div.content[1], pandoc.RawBlock("typst", "]" .. label) }
end
