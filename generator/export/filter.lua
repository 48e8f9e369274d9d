-- Gives the marks in the joined HTML their meaning in Typst and Word.
local word_styles = { caption = "Table Caption", ["figure-caption"] = "Image Caption", remark = "Remark" }
local notes = {}

local function typst(code) return pandoc.RawInline("typst", code) end

local function in_typst_function(name, div)
  local label = div.identifier ~= "" and (" <" .. div.identifier .. ">") or ""
  local blocks = pandoc.Blocks({ pandoc.RawBlock("typst", "#" .. name .. "[") })
  blocks:extend(div.content)
  blocks:insert(pandoc.RawBlock("typst", "]" .. label))
  return blocks
end

local function as_paragraphs(blocks)
  return blocks:map(function(block) return block.t == "Plain" and pandoc.Para(block.content) or block end)
end

function Span(span)
  local marks = span.attributes
  if marks.tex then return pandoc.Math(marks.display and "DisplayMath" or "InlineMath", marks.tex) end
  if FORMAT ~= "typst" then return nil end
  -- pdf.py finds the row by this comment.
  if marks.group then return { typst("/*group*/"), table.unpack(span.content) } end
  if marks.sign then return typst(string.format("\\u{%x}", marks.sign:byte())) end
  -- A bare label would attach itself to whatever stands before it.
  if marks.anchor then return typst("#metadata(none)<" .. span.identifier .. ">") end
end

-- Older versions of pandoc give Typst a size in pixels without any unit.
function Image(image)
  for _, side in ipairs({ "width", "height" }) do
    local pixels = tonumber(image.attributes[side] or "")
    if pixels then image.attributes[side] = string.format("%.2fpt", pixels * 0.75) end
  end
  return image
end

function Div(div)
  local kind = div.classes[1]
  if div.attributes.note then
    notes[div.attributes.note] = as_paragraphs(div.content)
    return {}
  end
  if kind and FORMAT == "typst" then return in_typst_function(kind, div) end
  if word_styles[kind] then
    div.attributes["custom-style"] = word_styles[kind]
    return div
  end
  -- Typst cannot begin a new page, and so no chapter, inside a division.
  return as_paragraphs(div.content)
end

-- Runs last, when all notes are known.
function Pandoc(document)
  if not next(notes) then return nil end
  return document:walk({
    Span = function(span)
      local number = span.attributes.note
      if not number then return nil end
      local note = pandoc.Note(notes[number] or {})
      -- In Word, only a full paragraph gets the footnotes' small type.
      if FORMAT ~= "typst" then return note:walk({ Blocks = as_paragraphs }) end
      return { typst('#numbered("' .. number .. '")['), note, typst("]") }
    end,
  })
end
