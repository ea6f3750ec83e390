-- The options and their defaults.

local M = {}

---@class twicetold.Options
---@field cmd? string|string[] The program, or its whole command line.
---@field filetypes? string[]
---@field extensions? string[] Attached whatever their filetype, as Neovim does not know them all.
---@field search_on_selection? boolean
---@field settings? table<string, any> Sent to the server, where they override twicetold.toml.

---@type twicetold.Options
local defaults = {
  cmd = { "twicetold", "lsp" },
  filetypes = {
    "asciidoc",
    "asciidoctor",
    "docbk",
    "html",
    "markdown",
    "markdown.mdx",
    "mdx",
    "nroff",
    "org",
    "plaintex",
    "rst",
    "tex",
    "text",
    "typst",
    "xhtml",
    "xml",
  },
  extensions = { "adoc", "dbk", "dita", "flsnp", "html", "ipynb", "md", "mdc", "mdx", "rst", "tex", "topic" },
  search_on_selection = true,
  settings = vim.empty_dict(),
}

M.options = defaults

--- What `:Twicetold warnings` chose. It outranks the options until they are set again.
---@type boolean?
M.warnings_only = nil

---@return boolean
function M.is_warnings_only()
  if M.warnings_only == nil then
    return M.options.settings.warnings_only == true
  end
  return M.warnings_only
end

--- For the server. With no key at all, it would go back to the settings that it was started with.
---@return table<string, any>
function M.settings()
  local chosen = { warnings_only = M.warnings_only }
  return vim.tbl_extend("keep", chosen, M.options.settings, { severities = vim.empty_dict() })
end

---@param options twicetold.Options
function M.set(options)
  for key, value in pairs(options) do
    if defaults[key] == nil then
      error(("twicetold: unknown option %q; see :help twicetold-options"):format(key), 0)
    end
    vim.validate(key, value, key == "cmd" and { "string", "table" } or type(defaults[key]))
  end
  M.options, M.warnings_only = vim.tbl_extend("force", defaults, options), nil

  local cmd = type(M.options.cmd) == "string" and { M.options.cmd } or M.options.cmd
  M.options.cmd = { vim.fs.normalize(cmd[1]), unpack(#cmd > 1 and cmd or defaults.cmd, 2) }
  -- An empty Lua table would be sent as a JSON array.
  if vim.tbl_isempty(M.options.settings) then
    M.options.settings = defaults.settings
  end
end

return M
