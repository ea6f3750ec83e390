-- Searching for the copies of a selection: on command, and quietly as the user selects.

local config = require("twicetold.config")
local notify = require("twicetold.notify")
local quickfix = require("twicetold.quickfix")
local selection = require("twicetold.selection")
local server = require("twicetold.server")

local M = {}

local PAUSE_MS = 300

local group = vim.api.nvim_create_augroup("twicetold.search", {})
local timer = assert(vim.uv.new_timer())

---@param place lsp.Location
---@param options table<string, any>
function M.find(place, options)
  timer:stop()
  server.execute("find", vim.tbl_extend("keep", place, { paragraph = true }, options), function(found)
    quickfix.show("Copies of the selection", vim.tbl_map(quickfix.item, found.matches), found.limits)
    if #found.matches == 0 then
      notify.info("no copies found")
    end
  end)
end

local function search_quietly()
  local place = selection.visual()
  if place and server.clients(0)[1] then
    server.execute("find", vim.tbl_extend("keep", place, { quiet = true }))
  end
end

---@param buffer integer
function M.follow_selection(buffer)
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd({ "CursorMoved", "ModeChanged" }, {
    group = group,
    buffer = buffer,
    callback = function()
      if config.options.search_on_selection and vim.fn.mode():find("[vVsS\22\19]") then
        timer:start(PAUSE_MS, 0, vim.schedule_wrap(search_quietly))
      end
    end,
  })
end

return M
