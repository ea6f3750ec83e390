-- Messages to the user.

---@param level integer
---@return fun(format: string, ...: any)
local function at(level)
  return function(format, ...)
    vim.notify("twicetold: " .. format:format(...), level)
  end
end

return { info = at(vim.log.levels.INFO), warn = at(vim.log.levels.WARN) }
