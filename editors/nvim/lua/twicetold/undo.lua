-- Undoes a carried-over edit or an extraction in all its buffers at once, where `u` would undo it in one.

local notify = require("twicetold.notify")

local M = {}

--- The undo states around the last workspace edit, for each buffer that it changed.
---@type { buffer: integer, before: integer, after: integer, is_new: boolean }[]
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

--- Makes the files that `edit` asks for, and takes those requests out of it.
---@param edit lsp.WorkspaceEdit
---@return table<string, true>? created By URI. Nothing if one is there already, which Neovim would empty.
local function create_files(edit)
  local created, others = {}, {}
  for _, change in ipairs(edit.documentChanges or {}) do
    if change.kind ~= "create" then
      table.insert(others, change)
      -- A buffer has its last line end already.
      if created[change.textDocument.uri] then
        change.edits[1].newText = change.edits[1].newText:gsub("\r?\n$", "")
      end
    elseif vim.uv.fs_lstat(vim.uri_to_fname(change.uri)) then
      return nil
    else
      created[change.uri] = true
      vim.lsp.util.apply_workspace_edit({ documentChanges = { change } }, "utf-8")
    end
  end
  edit.documentChanges = edit.documentChanges and others
  return created
end

---@param params lsp.ApplyWorkspaceEditParams
---@param context lsp.HandlerContext
---@return lsp.ApplyWorkspaceEditResult
function M.on_apply_edit(_, params, context)
  local edit = params.edit
  local created = create_files(edit)
  if not created then
    return { applied = false, failureReason = "the new file exists" }
  end
  local uris = vim.tbl_keys(edit.changes or {})
  for _, change in ipairs(edit.documentChanges or {}) do
    table.insert(uris, change.textDocument.uri)
  end
  changes = vim.tbl_map(function(uri)
    local buffer = vim.uri_to_bufnr(uri)
    vim.fn.bufload(buffer)
    break_undo(buffer)
    return { buffer = buffer, before = undo_state(buffer), is_new = created[uri] == true }
  end, uris)

  -- Without its label, Neovim does not print a message of its own.
  local result = vim.lsp.handlers["workspace/applyEdit"](nil, { edit = edit }, context)
  for _, change in ipairs(changes) do
    break_undo(change.buffer)
    change.after = undo_state(change.buffer)
  end
  if result.applied then
    notify.info("changed %d %s. :wall saves, :Twicetold undo reverts", #changes, #changes == 1 and "file" or "files")
  end
  return result
end

--- Removes a file that the edit made, and its folder if that is then empty.
---@param buffer integer
local function remove_file(buffer)
  local path = vim.api.nvim_buf_get_name(buffer)
  vim.api.nvim_buf_delete(buffer, { force = true })
  vim.fn.delete(path)
  vim.fn.delete(vim.fs.dirname(path), "d")
end

function M.undo()
  if #changes == 0 then
    return notify.info("there is no carried-over edit to undo")
  end
  local kept, new_file, is_on_disk = {}, nil, false
  for _, change in ipairs(changes) do
    if not vim.api.nvim_buf_is_loaded(change.buffer) or undo_state(change.buffer) ~= change.after then
      table.insert(kept, vim.api.nvim_buf_is_valid(change.buffer) and vim.fn.bufname(change.buffer) or "a closed file")
    elseif change.is_new then
      new_file = change.buffer
    else
      is_on_disk = is_on_disk or not vim.bo[change.buffer].modified
      vim.api.nvim_buf_call(change.buffer, function()
        vim.cmd(("silent undo %d"):format(change.before))
      end)
    end
  end
  changes = {}
  -- A page that still includes the new file, be it only on disk, must not lose the passage.
  if #kept > 0 then
    notify.warn("not undone, as they have changed since: %s", table.concat(kept, ", "))
  elseif new_file and is_on_disk then
    notify.info("kept %s, which the saved pages include. Remove it after :wall", vim.fn.bufname(new_file))
  elseif new_file then
    remove_file(new_file)
  end
end

return M
