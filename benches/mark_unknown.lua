-- A filter for pandoc that marks where LaTeX shows text which pandoc makes up or cannot work out.

local added = utf8.char(0xfffc)

function RawInline(raw)
  local is_invisible = raw.text:match("^\\%a*index") or raw.text:match("^\\label")
  return is_invisible and {} or pandoc.Str(added)
end

function Str(word)
  return word.text == "Proof." and pandoc.Str(added) or nil
end
