-- A floating list of copies to tick, each with the change that it would get.

local float = require("twicetold.float")

local M = {}

local marks = vim.api.nvim_create_namespace("twicetold.checklist")

---@class twicetold.Preview: lsp.Location
---@field shortLabel string
---@field change? string
---@field reason? string Why the copy cannot be changed.
---@field doubt? string Why it may not need the change.

--- Each copy has a line with its box, and one with its change.
---@param buffer integer
---@param copies twicetold.Preview[]
---@param ticked table<integer, boolean>
local function draw(buffer, copies, ticked)
  local lines = {}
  for index, copy in ipairs(copies) do
    local box = copy.reason and "   " or ticked[index] and "[x]" or "[ ]"
    local doubt = copy.doubt and "  may be meant, as " .. copy.doubt or ""
    table.insert(lines, ("%s %s%s"):format(box, copy.shortLabel, doubt))
    table.insert(lines, "    " .. (copy.change or "cannot be changed: " .. copy.reason))
  end
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  vim.bo[buffer].modifiable = false
  for row = 1, #lines, 2 do
    vim.hl.range(buffer, marks, "Comment", { row, 0 }, { row, -1 })
  end
end

--- The copies that surely need the change are ticked at first, or all if there is none such.
---@param title string
---@param copies twicetold.Preview[]
---@param apply fun(chosen: twicetold.Preview[])
function M.show(title, copies, apply)
  local ticked = {}
  local function tick(is_wanted)
    for index, copy in ipairs(copies) do
      ticked[index] = not copy.reason and is_wanted(copy, index)
    end
  end
  local has_sure = vim.iter(copies):any(function(copy)
    return not copy.reason and not copy.doubt
  end)
  tick(function(copy)
    return not (has_sure and copy.doubt)
  end)

  local buffer = vim.api.nvim_create_buf(false, true)
  vim.bo[buffer].bufhidden = "wipe"
  draw(buffer, copies, ticked)
  local window = float.open(buffer, 3 * #copies, title, "x ticks, a ticks all or none, <CR> applies, q cancels")
  local options = vim.wo[window][0]
  options.wrap, options.linebreak, options.breakindent, options.cursorline = true, true, true, true
  vim.fn.matchadd("TwicetoldWord", [=[\[\%([−+] [^]]*\|[^]]* → [^]]*\)\]]=])

  local function toggle()
    local chosen = math.ceil(vim.fn.line(".") / 2)
    tick(function(_, index)
      return ticked[index] ~= (index == chosen)
    end)
    draw(buffer, copies, ticked)
  end
  local function toggle_all()
    local has_none = not vim.list_contains(ticked, true)
    tick(function()
      return has_none
    end)
    draw(buffer, copies, ticked)
  end
  local function close()
    vim.api.nvim_win_close(window, true)
  end
  local function accept()
    close()
    local chosen = {}
    for index, copy in ipairs(copies) do
      chosen[#chosen + 1] = ticked[index] and copy or nil
    end
    if #chosen > 0 then
      apply(chosen)
    end
  end
  local keys = { x = toggle, ["<Space>"] = toggle, a = toggle_all, ["<CR>"] = accept, q = close, ["<Esc>"] = close }
  for key, action in pairs(keys) do
    vim.keymap.set("n", key, action, { buffer = buffer, nowait = true })
  end
end

return M
