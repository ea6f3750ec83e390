-- Finds programs without looking in the working directory, which may be anyone's repository.
-- Windows looks there first, and any system does if PATH has a relative or empty entry.

local M = {}

local SEPARATOR = vim.fn.has("win32") == 1 and ";" or ":"

--- The full path of a program, if it can be run. A name with a folder in it is taken as given.
---@param name string
---@return string?
function M.find(name)
  local candidates = { name }
  if vim.fs.basename(name) == name then
    candidates = vim.tbl_map(function(folder)
      return vim.fs.joinpath(folder, name)
    end, vim.split(M.search_path(), SEPARATOR, { trimempty = true }))
  end
  return vim.iter(candidates):map(vim.fn.exepath):find(function(path)
    return path ~= ""
  end)
end

--- PATH, with only its absolute entries.
---@return string
function M.search_path()
  local folders = vim.tbl_filter(function(folder)
    return vim.fn.isabsolutepath(folder) == 1
  end, vim.split(vim.env.PATH or "", SEPARATOR))
  return table.concat(folders, SEPARATOR)
end

return M
