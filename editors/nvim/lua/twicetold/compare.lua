-- Shows two copies in diff mode, in a tab page of their own.

local copies = require("twicetold.copies")

local M = {}

--- A sentence on each line, so that wrapping does not show as a difference.
---@param copy twicetold.Copy
---@return string[]
local function sentences(copy)
  local buffer, start, finish = vim.uri_to_bufnr(copy.uri), copy.range.start, copy.range["end"]
  vim.fn.bufload(buffer)
  local source = vim.api.nvim_buf_get_text(buffer, start.line, start.character, finish.line, finish.character, {})
  local paragraphs = vim.tbl_map(function(paragraph)
    return (vim.trim(paragraph):gsub("%s+", " "):gsub("([.!?]) (%u)", "%1\n%2"))
  end, vim.split(table.concat(source, "\n"), "\n%s*\n"))
  return vim.split(table.concat(paragraphs, "\n\n"), "\n")
end

--- Fills the current window. `q` closes the comparison, and Enter opens the copy itself.
---@param copy twicetold.Copy
---@param lines string[]
local function fill(copy, lines)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  vim.bo[buffer].bufhidden, vim.bo[buffer].modifiable = "wipe", false
  vim.api.nvim_win_set_buf(0, buffer)
  vim.cmd.diffthis()
  local window = vim.wo[0][0]
  window.wrap, window.linebreak, window.foldenable = true, true, false
  window.winbar = copy.shortLabel:gsub("%%", "%%%%") .. "%=<CR> opens, q closes "
  vim.keymap.set("n", "q", "<Cmd>tabclose<CR>", { buffer = buffer })
  vim.keymap.set("n", "<CR>", function()
    vim.cmd.tabclose()
    vim.lsp.util.show_document({ uri = copy.uri, range = copy.range }, "utf-8", { focus = true })
  end, { buffer = buffer })
end

---@param place twicetold.Place
function M.compare(place)
  copies.choose(place, "Compare with which copy?", function(passage, copy)
    local left, right = sentences(passage), sentences(copy)
    vim.cmd("tab split")
    fill(copy, right)
    vim.cmd("leftabove vsplit")
    fill(passage, left)
  end)
end

return M
