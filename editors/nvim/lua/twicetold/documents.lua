-- Which buffers the server hears of.

local config = require("twicetold.config")

local M = {}

local CODE = vim.split("c cpp cs go java javascript javascriptreact kotlin python rust typescript typescriptreact", " ")
local DATA = { "json", "yaml" }
--- Files that Neovim gives no filetype, or that of a program.
local NAMES = [[\v^(README|INSTALL|CONTRIBUTING|HACKING|NEWS|FAQ|\.\a+rules)$|\.(md|rst|adoc|\d)\.inc?$]]
local API_KEY = [[\v<(openapi|swagger|asyncapi|operationId)["']?\s*:]]

--- Asked before any server runs, as opening a source file must not start one for nothing.
---@param path string
---@return boolean
local function wants_comments(path)
  if config.options.settings.comments ~= nil then
    return config.options.settings.comments == true
  end
  local file = vim.fs.find("twicetold.toml", { path = vim.fs.dirname(path), upward = true, type = "file" })[1]
  return file ~= nil
    and vim.fn.filereadable(file) == 1
    and vim.fn.match(vim.fn.readfile(file), [[\v^\s*comments\s*\=\s*true]]) >= 0
end

---@param buffer integer
---@return boolean
local function describes_api(buffer)
  return vim.api.nvim_buf_call(buffer, function()
    return vim.fn.search(API_KEY, "cnw") > 0
  end)
end

---@param buffer integer
---@return boolean
function M.is_documentation(buffer)
  if not vim.api.nvim_buf_is_loaded(buffer) or vim.bo[buffer].buftype ~= "" then
    return false
  end
  -- Neovim has no usable URI for a buffer without a name, or with one such as fugitive://.
  local name, filetype = vim.api.nvim_buf_get_name(buffer), vim.bo[buffer].filetype
  if name == "" or name:match("^%a[%w+.-]+://") then
    return false
  end
  return vim.list_contains(config.options.filetypes, filetype)
    or vim.list_contains(config.options.extensions, vim.fn.fnamemodify(name, ":e"):lower())
    or vim.fn.match(vim.fs.basename(name), NAMES) >= 0
    or (vim.list_contains(CODE, filetype) and wants_comments(name))
    or (vim.list_contains(DATA, filetype:match("^%a*")) and describes_api(buffer))
end

return M
