-- Undoes a carried-over edit in all its buffers at once, where `u` would undo it in one.

local notify = require("twicetold.notify")

local M = {}

--- The undo states around the last workspace edit, for each buffer that it changed.
---@type { buffer: integer, before: integer, after: integer }[]
local changes = {}

---@param buffer integer
---@return integer
local function undo_state(buffer)
  return vim.fn.undotree(buffer).seq_cur
end

--- Ends the buffer's undo block, so that the edit is not joined with earlier or later typing.
---@param buffer integer
local function break_undo(buffer)
  vim.api.nvim_buf_call(buffer, function()
    vim.cmd("let &l:undolevels = &l:undolevels")
  end)
end

---@param params lsp.ApplyWorkspaceEditParams
---@param context lsp.HandlerContext
---@return lsp.ApplyWorkspaceEditResult
function M.on_apply_edit(_, params, context)
  local uris = vim.tbl_keys(params.edit.changes or {})
  for _, change in ipairs(params.edit.documentChanges or {}) do
    table.insert(uris, change.textDocument.uri)
  end
  changes = vim.tbl_map(function(uri)
    local buffer = vim.uri_to_bufnr(uri)
    vim.fn.bufload(buffer)
    break_undo(buffer)
    return { buffer = buffer, before = undo_state(buffer) }
  end, uris)

  -- Without its label, Neovim does not print a message of its own.
  local result = vim.lsp.handlers["workspace/applyEdit"](nil, { edit = params.edit }, context)
  for _, change in ipairs(changes) do
    break_undo(change.buffer)
    change.after = undo_state(change.buffer)
  end
  if result.applied then
    notify.info("changed %d %s. :wall saves, :Twicetold undo reverts", #changes, #changes == 1 and "file" or "files")
  end
  return result
end

function M.undo()
  if #changes == 0 then
    return notify.info("there is no carried-over edit to undo")
  end
  local kept = {}
  for _, change in ipairs(changes) do
    if vim.api.nvim_buf_is_loaded(change.buffer) and undo_state(change.buffer) == change.after then
      vim.api.nvim_buf_call(change.buffer, function()
        vim.cmd(("silent undo %d"):format(change.before))
      end)
    elseif vim.api.nvim_buf_is_valid(change.buffer) then
      table.insert(kept, vim.fn.bufname(change.buffer))
    end
  end
  changes = {}
  if #kept > 0 then
    notify.warn("not undone, as they have changed since: %s", table.concat(kept, ", "))
  end
end

return M
