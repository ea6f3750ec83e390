-- The public Lua interface. See `:help twicetold`.

local config = require("twicetold.config")
local server = require("twicetold.server")

local M = {}

--- Optional where `twicetold` is on PATH. May be called again to change the options.
---@param options? twicetold.Options
function M.setup(options)
  local before = config.options.cmd
  config.set(options or {})
  vim.cmd.runtime("plugin/twicetold.lua")
  if vim.deep_equal(before, config.options.cmd) then
    server.send_settings()
    vim.tbl_map(server.attach, vim.api.nvim_list_bufs())
  else
    server.restart()
  end
end

--- A few words for the status line. Empty where the buffer has no server.
---@return string
function M.status()
  local client = server.clients(0)[1]
  if not client then
    return ""
  end
  local status = server.status[client.id]
  if not status or status.state == "indexing" then
    return "indexing…"
  end
  local count = #vim.diagnostic.get(0, { namespace = vim.lsp.diagnostic.get_namespace(client.id) })
  return count > 0 and ("%d repeated"):format(count) or ""
end

--- The count for the passage at the cursor, such as "3 copies, 1 differs". Empty outside one.
---@return string
function M.passage()
  return vim.b.twicetold_passage or ""
end

return M
