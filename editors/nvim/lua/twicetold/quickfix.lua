-- Copies as quickfix entries.

local notify = require("twicetold.notify")

local M = {}

---@param copy twicetold.Copy
---@param text? string
---@return vim.quickfix.entry
function M.item(copy, text)
  local start, finish = copy.range.start, copy.range["end"]
  return {
    filename = vim.uri_to_fname(copy.uri),
    lnum = start.line + 1,
    col = start.character + 1,
    end_lnum = finish.line + 1,
    end_col = finish.character + 1,
    text = text or ("%d%% %s"):format(copy.similarity, copy.summary),
  }
end

--- Entries as `path:line`, in one column. The default spells out both ends of every range.
---@param request { id: integer, start_idx: integer, end_idx: integer }
---@return string[]
local function format(request)
  local items = vim.fn.getqflist({ id = request.id, items = true }).items
  local places, width = {}, 0
  for index, item in ipairs(items) do
    places[index] = ("%s|%d|"):format(vim.fn.fnamemodify(vim.fn.bufname(item.bufnr), ":."), item.lnum)
    width = math.max(width, math.min(vim.fn.strdisplaywidth(places[index]), 50))
  end
  local lines = {}
  for index = request.start_idx, request.end_idx do
    local padding = (" "):rep(width - vim.fn.strdisplaywidth(places[index]))
    table.insert(lines, places[index] .. padding .. " " .. items[index].text)
  end
  return lines
end

--- Fills a new list and shows it. The cursor stays in the document.
---@param title string
---@param items vim.quickfix.entry[]
---@param limits? string[] What cut the list short.
function M.show(title, items, limits)
  vim.fn.setqflist({}, " ", { title = title, items = items, quickfixtextfunc = format })
  local window = vim.api.nvim_get_current_win()
  vim.cmd(("botright cwindow %d"):format(math.max(3, math.min(#items, 10))))
  if vim.bo.buftype == "quickfix" then
    vim.wo[0][0].wrap = false
  end
  pcall(vim.api.nvim_set_current_win, window)
  for _, limit in ipairs(limits or {}) do
    notify.warn("%s", limit)
  end
end

return M
