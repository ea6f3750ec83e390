-- Turns the cursor, a Visual selection or a command's range into an LSP location, in UTF-8 columns.

local M = {}

--- The command line that is being run, if one is.
---@type string?
local command_line

---@param start lsp.Position
---@param finish lsp.Position
---@return lsp.Location
local function location(start, finish)
  return { uri = vim.uri_from_bufnr(0), range = { start = start, ["end"] = finish } }
end

---@param first integer
---@param last integer
---@return lsp.Location
local function lines(first, last)
  return location({ line = first - 1, character = 0 }, { line = last - 1, character = #vim.fn.getline(last) })
end

--- A block counts from its first corner to its last, as a passage has no holes.
---@param from string A mark.
---@param to string A mark.
---@param mode string
---@return lsp.Location
local function between(from, to, mode)
  local one, other = vim.fn.line(from), vim.fn.line(to)
  if mode == "V" then
    return lines(math.min(one, other), math.max(one, other))
  end
  local region = vim.fn.getregionpos(vim.fn.getpos(from), vim.fn.getpos(to), { type = "v" })
  local first, last = region[1][1], region[#region][2]
  local start = { line = first[2] - 1, character = math.max(first[3] - 1, 0) }
  return location(start, { line = last[2] - 1, character = last[3] })
end

---@return lsp.Location
function M.cursor()
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local position = { line = row - 1, character = column }
  return location(position, position)
end

--- The selection, while Neovim is in Visual or Select mode.
---@return lsp.Location?
function M.visual()
  local mode = ({ v = "v", V = "V", ["\22"] = "v", s = "v", S = "V", ["\19"] = "v" })[vim.fn.mode()]
  return mode and between("v", ".", mode)
end

--- A command gets only line numbers, so this is how `:3,5` is told from a selection on those lines.
---@param text string
function M.note_command_line(text)
  command_line = text
  vim.schedule(function()
    command_line = nil
  end)
end

---@param invocation vim.api.keyset.create_user_command.command_args
---@return lsp.Location
function M.of_command(invocation)
  if invocation.range == 0 then
    return M.visual() or M.cursor()
  end
  local is_selection = invocation.range == 2
    and invocation.line1 == vim.fn.line("'<")
    and invocation.line2 == vim.fn.line("'>")
    and not (command_line or ""):match("^[%s:]*[%d.%%]")
  return is_selection and between("'<", "'>", vim.fn.visualmode()) or lines(invocation.line1, invocation.line2)
end

return M
