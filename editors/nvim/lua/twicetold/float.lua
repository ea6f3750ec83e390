-- A floating window in the middle of the editor.

local M = {}

--- Opens and enters it. It has fewer rows if the editor is too small.
---@param buffer integer
---@param rows integer
---@param title string
---@param footer string
---@return integer window
function M.open(buffer, rows, title, footer)
  local width, height = math.min(vim.o.columns - 4, 120), math.max(1, math.min(rows, vim.o.lines - 6))
  return vim.api.nvim_open_win(buffer, true, {
    relative = "editor",
    row = (vim.o.lines - height) / 2 - 1,
    col = (vim.o.columns - width) / 2,
    width = width,
    height = height,
    style = "minimal",
    border = "rounded",
    title = (" %s "):format(title),
    footer = (" %s "):format(footer),
  })
end

return M
