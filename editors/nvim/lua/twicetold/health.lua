-- `:checkhealth twicetold`

local config = require("twicetold.config")
local programs = require("twicetold.programs")
local server = require("twicetold.server")

local M = {}

local function check_program()
  local program = programs.find(config.options.cmd[1])
  if not program then
    return vim.health.error(("Cannot run %q"):format(config.options.cmd[1]), server.INSTALL_ADVICE)
  end
  local answer = vim.system({ program, "--version" }, { text = true }):wait(10000)
  if answer.code == 0 then
    vim.health.ok(("%s at %s"):format(vim.trim(answer.stdout), program))
  else
    vim.health.error(("`%s --version` failed: %s"):format(program, answer.stderr), server.INSTALL_ADVICE)
  end
end

function M.check()
  vim.health.start("twicetold")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("Neovim 0.11 or later is needed")
  end
  check_program()
  if not programs.find("git") then
    vim.health.warn("git is not on PATH, so edits are compared with each file as it was opened")
  end

  local clients = server.clients()
  for _, client in ipairs(clients) do
    vim.health.ok(server.describe(client))
  end
  if #clients == 0 then
    vim.health.info("No server is running. One starts for: " .. table.concat(config.options.filetypes, ", "))
  end
end

return M
