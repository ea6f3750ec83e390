-- Searching for the copies of a selection: on command, and by itself for as long as the user selects.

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

--- Whether the last automatic search was for a selection. One for the bare cursor ends it.
local is_searching = false

local function search_by_itself()
  local place = selection.visual()
  if (place or is_searching) and server.clients(0)[1] then
    is_searching = place ~= nil
    server.execute("find", vim.tbl_extend("keep", place or selection.cursor(), { automatic = true }))
  end
end

---@param buffer integer
function M.follow_selection(buffer)
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd({ "CursorMoved", "ModeChanged" }, {
    group = group,
    buffer = buffer,
    callback = function()
      if not selection.visual() then
        search_by_itself()
      elseif config.options.search_on_selection and not config.is_warnings_only() then
        timer:start(PAUSE_MS, 0, vim.schedule_wrap(search_by_itself))
      end
    end,
  })
end

return M
